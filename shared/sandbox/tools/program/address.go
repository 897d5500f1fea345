package program

import (
	"fmt"
	"math/rand/v2"
	"net"
	"sync"
)

// A program needs a moment to start listening, and other tests run meanwhile. So its port comes
// from below 32768, where the system by default gives none to a client or to a listener at port 0.
const firstPort, lastPort = 20000, 32767

// claims keeps a UDP socket open at each port given out. That holds the number against every other
// caller, in any process, and leaves the TCP port free.
var claims sync.Map

// FreePort finds a loopback port that nothing listens on, and that no other test or demo gets while
// this process lives. It panics if there is none.
func FreePort() int {
	var err error
	for range 1000 {
		port := firstPort + rand.IntN(lastPort-firstPort+1)
		if err = claim(port); err == nil {
			return port
		}
	}
	panic(err)
}

// FreeAddress is a [FreePort] with its host.
func FreeAddress() string { return loopback(FreePort()) }

func claim(port int) error {
	socket, err := net.ListenPacket("udp", loopback(port))
	if err != nil {
		return err
	}
	claims.Store(port, socket)
	trial, err := net.Listen("tcp", loopback(port))
	if err != nil {
		return err
	}
	return trial.Close()
}

func loopback(port int) string { return fmt.Sprint("127.0.0.1:", port) }
