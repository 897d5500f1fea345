package regions

import (
	"crypto/tls"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"
)

// Fault is a way for a region to misbehave.
type Fault string

// A region keeps the message under None, Slow and LostAnswer, and under no other fault.
const (
	None             Fault = ""
	Slow             Fault = "slow"        // Acknowledges after a quarter of a second.
	LostAnswer       Fault = "lost answer" // Keeps the message, then resets the connection.
	Timeout          Fault = "time-out"
	Reset            Fault = "reset"
	Down             Fault = "down" // Hangs up before the TLS handshake.
	ServerError      Fault = "server error"
	Busy             Fault = "busy" // 503 with Retry-After: 2.
	SOAPFault        Fault = "SOAP fault"
	HTMLPage         Fault = "HTML page"
	EmptyBody        Fault = "empty body"
	EndlessBody      Fault = "endless body"
	Redirect         Fault = "redirect" // To its own address, so that following it shows in Calls.
	WrongCertificate Fault = "wrong certificate"
	MissingEndpoint  Fault = "missing endpoint"
	Refusal          Fault = "refusal" // Code AU1, and a description with markup and the identifier.
)

// Faults lists every way to misbehave.
func Faults() []Fault {
	return []Fault{Slow, LostAnswer, Timeout, Reset, Down, ServerError, Busy, SOAPFault, HTMLPage, EmptyBody,
		EndlessBody, Redirect, WrongCertificate, MissingEndpoint, Refusal}
}

func (f Fault) answer(w http.ResponseWriter, request *http.Request, notification Notification) {
	switch f {
	case Slow:
		time.Sleep(250 * time.Millisecond)
		fallthrough
	case None:
		notification.acknowledge(w)
	case Refusal:
		notification.refuse(w, "AU1", fmt.Sprintf("<b>Assistito %s</b>\nnon trovato", notification.PatientID))
	case Timeout:
		<-request.Context().Done()
	case LostAnswer, Reset, Down, WrongCertificate: // The last two, on a connection made before the fault.
		reset(w)
	case ServerError:
		http.Error(w, "out of order", http.StatusInternalServerError)
	case Busy:
		w.Header().Set("Retry-After", "2")
		w.WriteHeader(http.StatusServiceUnavailable)
	case SOAPFault:
		soapFault(w, "Server", "the archive is locked")
	case HTMLPage:
		fmt.Fprint(w, "<!doctype html><html><title>Success</title><p>Success<br>Sito in manutenzione")
	case EmptyBody:
		w.WriteHeader(http.StatusOK)
	case EndlessBody:
		for chunk := []byte(strings.Repeat(" ", 4096)); request.Context().Err() == nil; {
			_, _ = w.Write(chunk) // A failed write ends the context.
		}
	case Redirect:
		http.Redirect(w, request, request.URL.Path, http.StatusTemporaryRedirect)
	case MissingEndpoint:
		http.NotFound(w, request)
	}
}

func reset(w http.ResponseWriter) {
	conn, _, err := http.NewResponseController(w).Hijack()
	if err != nil {
		panic(http.ErrAbortHandler)
	}
	socket := conn.(*tls.Conn).NetConn().(*net.TCPConn)
	_ = socket.SetLinger(0)
	_ = socket.Close()
}
