package program_test

import (
	"net"
	"runtime"
	"testing"

	"pregresso/shared/sandbox/tools/program"
)

func TestAFreeAddressGoesToNobodyElse(t *testing.T) {
	const count = 400 // Enough that ports picked by chance would meet.
	promised := map[string]bool{}
	for range count {
		address := program.FreeAddress()
		if promised[address] {
			t.Errorf("%s was given out twice", address)
		}
		promised[address] = true
		runtime.GC() // The collector closes a socket that nothing refers to.
	}
	for range count {
		other, err := net.Listen("tcp", "127.0.0.1:0")
		if err != nil {
			t.Fatal(err)
		}
		if promised[other.Addr().String()] {
			t.Errorf("another server got %s", other.Addr())
		}
		_ = other.Close()
	}
}
