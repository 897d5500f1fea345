// Package regions stands in for the 22 recipients of notifications. Each demands a client
// certificate, keeps what it received, and can be told to misbehave.
package regions

import (
	"crypto/tls"
	"encoding/csv"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"slices"
	"sync"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/pki"
)

// Regions is all 22, by code.
type Regions map[ident.Region]*Region

// Start serves each region on a loopback port of its own, to callers whom authority certified.
func Start(authority pki.Identity) (Regions, error) {
	all := Regions{}
	for _, code := range ident.Regions() {
		region, err := StartOne(authority)
		if err != nil {
			all.Close()
			return nil, err
		}
		all[code] = region
	}
	return all, nil
}

// WriteCSV writes the file for `worker import regions`.
func (all Regions) WriteCSV(w io.Writer) error {
	rows := [][]string{{"region", "url"}}
	for _, code := range ident.Regions() {
		rows = append(rows, []string{string(code), all[code].URL})
	}
	return csv.NewWriter(w).WriteAll(rows)
}

// Count is how many notifications the regions hold in all, repeats included.
func (all Regions) Count() (total int) {
	for _, region := range all {
		total += region.Count()
	}
	return total
}

// Reset makes every region forget what it received, and behave.
func (all Regions) Reset() {
	for _, region := range all {
		region.mu.Lock()
		region.received, region.calls, region.fault, region.script = nil, 0, None, nil
		region.mu.Unlock()
	}
}

// Close stops every region.
func (all Regions) Close() {
	for _, region := range all {
		region.Close()
	}
}

// Region is one recipient.
type Region struct {
	URL    string
	server *http.Server

	mu       sync.Mutex
	fault    Fault
	script   func(Notification) Fault
	calls    int
	received []Notification
}

// StartOne serves a single region.
func StartOne(authority pki.Identity) (*Region, error) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		return nil, err
	}
	r := &Region{URL: "https://" + listener.Addr().String() + "/notify"}
	routes := http.NewServeMux()
	routes.HandleFunc("POST /notify", r.notify)
	r.server = &http.Server{Handler: routes, ReadHeaderTimeout: time.Minute, ErrorLog: log.New(io.Discard, "", 0)}

	config, impostor := authority.ServerConfig(), pki.NewAuthority("Impostor").ServerConfig()
	config.GetConfigForClient = func(hello *tls.ClientHelloInfo) (*tls.Config, error) {
		r.mu.Lock()
		defer r.mu.Unlock()
		switch r.fault {
		case WrongCertificate:
			r.calls++
			return impostor, nil
		case Down:
			r.calls++
			return nil, errors.Join(errors.New("down"), hello.Conn.Close())
		}
		return nil, nil
	}
	go r.server.Serve(tls.NewListener(listener, config)) //nolint:errcheck // It ends only by Close.
	return r, nil
}

// Close stops the region: connections to it are refused from then on.
func (r *Region) Close() { _ = r.server.Close() }

// Misbehave makes the region fail every call in one way, until it is given [None].
func (r *Region) Misbehave(fault Fault) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.fault, r.script = fault, nil
}

// Script lets choose decide the fate of each message. It is called concurrently, and may block.
func (r *Region) Script(choose func(Notification) Fault) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.fault, r.script = None, choose
}

// Received lists the notifications that the region took, in order, repeats included.
func (r *Region) Received() []Notification {
	r.mu.Lock()
	defer r.mu.Unlock()
	return slices.Clone(r.received)
}

// Count is the length of [Region.Received].
func (r *Region) Count() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return len(r.received)
}

// Calls is how many deliveries were attempted, failed ones included.
func (r *Region) Calls() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.calls
}

func (r *Region) notify(w http.ResponseWriter, request *http.Request) {
	notification, err := readNotification(w, request)
	if err != nil {
		soapFault(w, "Client", err.Error())
		return
	}
	r.mu.Lock()
	r.calls++
	fault, script := r.fault, r.script
	r.mu.Unlock()
	if script != nil {
		fault = script(notification)
	}
	if fault == None || fault == Slow || fault == LostAnswer {
		r.mu.Lock()
		r.received = append(r.received, notification)
		r.mu.Unlock()
	}
	fault.answer(w, request, notification)
}
