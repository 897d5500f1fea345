package signin

import (
	"context"
	"crypto/tls"
	"io"
	"log"
	"log/slog"
	"net"
	"net/http"
	"time"

	"golang.org/x/net/netutil"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/cns"
	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
)

const (
	cardPage web.Page = "signin/card"

	// cardTimeout leaves time for an OCSP responder to fail and a large CRL to arrive.
	cardTimeout = 40 * time.Second
	// handshakeTimeout is how long a person has to choose the certificate and type the PIN.
	handshakeTimeout   = 3 * time.Minute
	maxCardConnections = 4096
)

func showCardHelp(r *web.Request) error { return r.RenderOnce(http.StatusOK, cardPage, nil) }

// serveCards runs the listener for cards until ctx ends. It cannot share the portal's server, whose
// time-outs would cut off someone who is still typing their PIN.
func serveCards(ctx context.Context, listener net.Listener, config *tls.Config, site *web.Site, service *identity.Service) error {
	server := &http.Server{
		Handler: cardHandler(site, service),
		// The shortest of these also bounds the handshake.
		ReadTimeout: handshakeTimeout, WriteTimeout: handshakeTimeout,
		MaxHeaderBytes: 16 << 10,
		ErrorLog:       log.New(io.Discard, "", 0), // Its lines hold callers' addresses.
	}
	// An open connection would go on vouching for a card that has left the reader.
	server.SetKeepAlivesEnabled(false)
	failed := make(chan error, 1)
	go func() {
		failed <- server.Serve(tls.NewListener(netutil.LimitListener(listener, maxCardConnections), config))
	}()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
		// Nothing is lost: an interrupted login stays unanswered.
		return server.Close()
	}
}

// cardHandler has no pages: whatever the outcome, it sends the browser back to the portal.
func cardHandler(site *web.Site, service *identity.Service) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		language, route := locale.Source, Route(identity.CNS)
		if r.Method == http.MethodGet && r.URL.Path == cns.CardPath {
			ctx, cancel := context.WithTimeout(r.Context(), cardTimeout)
			defer cancel()
			back, err := service.AnswerCard(ctx, r.URL.Query().Get("state"), r.TLS.PeerCertificates)
			if back.Language != "" {
				language = back.Language
			}
			route = afterCard(site, back, err)
		}
		w.Header().Set("Cache-Control", "no-store")
		http.Redirect(w, r, site.PublicURL.String()+"/"+language+route, http.StatusSeeOther)
	})
}

func afterCard(site *web.Site, back identity.Return, err error) (route string) {
	if err == nil {
		return returnRoute(identity.CNS, back)
	}
	refusal := logRefusal(identity.CNS, err)
	if refusal == nil {
		slog.Error("request failed", "route", cns.CardPath, "error", err)
		return failureRoute(identity.CNS, identity.Unavailable, 0)
	}
	if site.Observe != nil {
		site.Observe(refusedEvent(identity.CNS))
	}
	return failureRoute(identity.CNS, refusal.Reason, 0)
}
