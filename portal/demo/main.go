// Demo runs all of Pregresso on one machine, with made-up people: a private PostgreSQL, the real
// portal and worker, stand-ins for the outside world, and a page to steer them from.
package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/netip"
	"os"
	"path/filepath"
	"time"

	"github.com/alecthomas/kong"

	"pregresso/shared/cli"
	"pregresso/shared/sandbox/tools/program"
)

type options struct {
	Listen  netip.AddrPort   `default:"127.0.0.1:8080" placeholder:"IP:PORT" help:"The portal's address, on loopback (${default}). The demo page takes the next port, or any free one."`
	Data    string           `type:"path" placeholder:"DIR" help:"Keep the database and the log here, to carry on at the next start. Without it, nothing is kept."`
	Version kong.VersionFlag `help:"Print the version."`
}

func main() {
	cli.Run(cli.Parser("demo", "Runs Pregresso on this machine, with made-up people and stand-in regions.", &options{}))
}

// Run serves until it is interrupted, then stops all that it started.
func (o *options) Run(ctx context.Context) error {
	control, err := o.listen()
	if err != nil {
		return cli.BadSetting("--listen", err)
	}
	defer control.Close()

	if o.Data == "" {
		if o.Data, err = os.MkdirTemp("", "pregresso-demo-"); err != nil {
			return err
		}
		defer os.RemoveAll(o.Data)
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}

	fmt.Println("Starting PostgreSQL, the portal, the worker and 22 stand-in regions...")
	d := &demo{
		bin: filepath.Dir(self), dir: o.Data, portalAddress: o.Listen.String(),
		PortalURL: "http://" + o.Listen.String(), URL: "http://" + control.Addr().String(), routes: http.NewServeMux(),
	}
	defer d.close()
	if err := d.open(ctx); err != nil {
		if ctx.Err() != nil {
			return nil
		}
		return err
	}

	server := &http.Server{Handler: d.handler(), ReadHeaderTimeout: time.Minute, BaseContext: func(net.Listener) context.Context { return ctx }}
	defer server.Close()
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(control) }()
	d.announce(os.Stdout)

	select {
	case <-ctx.Done():
		fmt.Println("\nStopping...")
		return nil
	case err := <-failed:
		return err
	}
}

// listen checks that the portal's address is free, and binds the demo page beside it.
func (o *options) listen() (net.Listener, error) {
	if !o.Listen.Addr().IsLoopback() {
		return nil, errors.New("the demo is open to whoever reaches it, so it serves on loopback only")
	}
	at := func(port uint16) netip.AddrPort { return netip.AddrPortFrom(o.Listen.Addr(), port) }
	if o.Listen.Port() == 0 {
		o.Listen = at(uint16(program.FreePort())) // It must stay free while the database starts.
		return net.Listen("tcp", at(0).String())
	}
	portal, err := net.Listen("tcp", o.Listen.String())
	if err != nil {
		return nil, fmt.Errorf("%w; choose another, as in: make run ARGS='--listen 127.0.0.1:9080'", err)
	}
	defer portal.Close()
	if next, err := net.Listen("tcp", at(o.Listen.Port()+1).String()); err == nil {
		return next, nil
	}
	return net.Listen("tcp", at(0).String())
}
