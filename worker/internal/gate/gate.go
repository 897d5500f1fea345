// Package gate tells those who load documents into the FSE whether an old one may go in.
// It answers in JSON and by the national ConsentQuery, and stands in front of a document registry
// for IHE XDS. It stores nothing, and no failure ever reads as "allowed".
package gate

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

// RegisterTimeout bounds the wait for the consent register.
const RegisterTimeout = 10 * time.Second

// Gate is the service's parts and settings.
type Gate struct {
	Policy
	Register *consent.Register
	// Registry receives the requests that are allowed. Without one they are answered "not available".
	Registry *Registry
	// Zone is the one in which XDS times are written.
	Zone *time.Location
	// RequestsPerMinute is each caller's quota.
	RequestsPerMinute int
	Log               *slog.Logger
}

// refuser answers an error in the format of its route.
type refuser func(w http.ResponseWriter, status int, cause string)

// Handler serves the gate. Whoever runs it must have authenticated the caller.
func (g *Gate) Handler() http.Handler {
	quota := newQuota(g.RequestsPerMinute)
	mux := http.NewServeMux()
	// Each route has its own places, so that a slow document registry never delays a check.
	route := func(method, path string, places int, refuse refuser, handle http.HandlerFunc) {
		mux.Handle(method+" "+path, g.logged(quota.limit(refuse, limitConcurrency(places, refuse, handle))))
		mux.HandleFunc(path, func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Allow", method)
			refuse(w, http.StatusMethodNotAllowed, "use "+method)
		})
	}
	route(http.MethodPost, "/v1/checks", 32, refuseJSON, g.check)
	route(http.MethodPost, "/xds/iti42", 16, refuseSOAP, g.transact)
	route(http.MethodPost, "/consent", 32, refuseConsent, g.queryConsent)
	route(http.MethodGet, "/status", 4, refuseJSON, g.status)
	mux.HandleFunc("/", func(w http.ResponseWriter, _ *http.Request) {
		refuseJSON(w, http.StatusNotFound, "the gate serves /v1/checks, /xds/iti42, /consent and /status")
	})
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Cache-Control", "no-store")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		mux.ServeHTTP(w, r)
	})
}

// status asks what a check would ask, about a code that no one has.
func (g *Gate) status(w http.ResponseWriter, r *http.Request) {
	const nobody ident.ID = "STP0000000000000"
	if _, err := g.judge(r.Context(), []document{{patient: nobody, created: beforeCutOff}}); err != nil {
		refuseJSON(w, http.StatusServiceUnavailable, g.noVerdict(r.Context(), err))
		return
	}
	writeProblem(w, problem{Status: http.StatusOK, Detail: "the gate can give verdicts"})
}

// noVerdict logs a failure of ours, and returns what the caller is told.
func (g *Gate) noVerdict(ctx context.Context, err error) string {
	g.Log.ErrorContext(ctx, "gate cannot read the consent register", "error", err)
	return "the consent register cannot be read: load nothing, and ask again later"
}

// readBody reads a request of at most limit bytes, or else refuses it.
func readBody(w http.ResponseWriter, r *http.Request, limit int64, refuse refuser) ([]byte, bool) {
	for _, encoding := range r.Header.Values("Content-Encoding") {
		if encoding != "identity" {
			w.Header().Set("Accept-Encoding", "identity")
			refuse(w, http.StatusUnsupportedMediaType, "send the body without a Content-Encoding")
			return nil, false
		}
	}
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, limit))
	if _, large := errors.AsType[*http.MaxBytesError](err); large {
		refuse(w, http.StatusRequestEntityTooLarge, fmt.Sprintf("the body is larger than %d MiB", limit>>20))
	} else if err != nil {
		refuse(w, http.StatusBadRequest, "the body did not arrive whole")
	}
	return body, err == nil
}

// isBusy reports whether a refusal is no fault of the message.
func isBusy(status int) bool {
	return status == http.StatusTooManyRequests || status == http.StatusServiceUnavailable
}

// send writes an answer.
func send(w http.ResponseWriter, status int, contentType string, body []byte) {
	if status == http.StatusServiceUnavailable && w.Header().Get("Retry-After") == "" {
		w.Header().Set("Retry-After", "5")
	}
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_, _ = w.Write(body) // Fails only if the caller has left.
}
