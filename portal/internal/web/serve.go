package web

import (
	"context"
	"crypto/tls"
	"io"
	"log"
	"net"
	"net/http"
	"os"
	"runtime/debug"
	"time"

	"golang.org/x/net/netutil"
)

const (
	maxConnections = 8192
	maxHeaders     = 16 << 10
	shutdownGrace  = requestTimeout + 5*time.Second
)

// Serve answers on listener, over TLS if config is not nil. When ctx ends, it finishes the requests in progress.
func Serve(ctx context.Context, listener net.Listener, config *tls.Config, handler http.Handler) error {
	// The live heap is small, and Go's default would collect it many times a second.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300)
	}
	server := &http.Server{
		Handler:           handler,
		TLSConfig:         config,
		ReadHeaderTimeout: 10 * time.Second,
		ReadTimeout:       20 * time.Second,
		WriteTimeout:      45 * time.Second,
		IdleTimeout:       30 * time.Second,
		MaxHeaderBytes:    maxHeaders,
		HTTP2:             &http.HTTP2Config{MaxConcurrentStreams: 16},
		ErrorLog:          log.New(io.Discard, "", 0), // Its lines hold callers' addresses.
	}
	listener = netutil.LimitListener(listener, maxConnections)
	failed := make(chan error, 1)
	go func() {
		if config == nil {
			failed <- server.Serve(listener)
		} else {
			failed <- server.ServeTLS(listener, "", "")
		}
	}()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	grace, cancel := context.WithTimeout(context.WithoutCancel(ctx), shutdownGrace)
	defer cancel()
	if server.Shutdown(grace) != nil {
		return server.Close() // Only slow senders are left.
	}
	return nil
}
