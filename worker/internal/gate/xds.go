package gate

import (
	"errors"
	"net/http"
	"strconv"

	"pregresso/shared/metrics"
	"pregresso/worker/internal/gate/ebxml"
)

// transact answers POST /xds/iti42, the one address for all of the registry's transactions.
// A request is atomic: it goes on whole, or not at all.
func (g *Gate) transact(w http.ResponseWriter, r *http.Request) {
	body, ok := readBody(w, r, ebxml.MaxBytes, refuseSOAP)
	if !ok {
		return
	}
	request, err := ebxml.Read(r.Header.Get("Content-Type"), body)
	if err != nil {
		refuseUnread(w, request, err)
		return
	}
	refusals, err := g.refusals(r.Context(), request.Entries)
	if err != nil {
		unavailable(w, http.StatusServiceUnavailable, request, g.noVerdict(r.Context(), err))
		return
	}
	if refusals, err = g.exceptLoaded(r.Context(), r.Header, request, refusals); err != nil {
		g.Log.ErrorContext(r.Context(), "gate cannot query the document registry", "error", err)
		unavailable(w, http.StatusServiceUnavailable, request,
			"the document registry did not say whether it holds the document to update or replace, so nothing was forwarded: "+told(err))
		return
	}
	if len(refusals) > 0 {
		g.refuse(w, request, refusals)
		return
	}
	g.forward(w, r, request, body)
}

func (g *Gate) forward(w http.ResponseWriter, r *http.Request, request ebxml.Request, body []byte) {
	if g.Registry == nil {
		unavailable(w, http.StatusServiceUnavailable, request, "the request is allowed, but the gate has no document registry to forward to")
		return
	}
	limit := maxAnswerBytes
	if request.IsQuery() {
		limit = maxQueryAnswerBytes
	}
	answer, err := g.Registry.post(r.Context(), r.Header, r.Header.Get("Content-Type"), body, limit)
	if err != nil {
		g.Log.ErrorContext(r.Context(), "gate got no answer from the document registry", "error", err)
		unavailable(w, http.StatusBadGateway, request, "the document registry gave no usable answer, and may or may not have carried out the request: "+told(err))
		return
	}
	answer.relay(w)
}

// refuse asks for the same submission later only if waiting can cure all of it.
func (g *Gate) refuse(w http.ResponseWriter, request ebxml.Request, refusals []refusal) {
	errs, later := make([]ebxml.Error, len(refusals)), g.PendingRetry > 0
	for i, r := range refusals {
		errs[i] = ebxml.Error{Code: r.code, Context: r.cause, Location: r.entry.ID}
		later = later && r.pending
	}
	status := http.StatusOK
	if later {
		metrics.CountAs(w, status) // A verdict, and no failure.
		status = http.StatusServiceUnavailable
		w.Header().Set("Retry-After", strconv.Itoa(int(g.PendingRetry.Seconds())))
	}
	send(w, status, ebxml.ContentType, request.Failure(errs...))
}

func unavailable(w http.ResponseWriter, status int, request ebxml.Request, cause string) {
	send(w, status, ebxml.ContentType, request.Failure(ebxml.Error{Code: ebxml.NotAvailable, Context: cause}))
}

// refuseUnread answers faulty metadata as a registry would, and a faulty message with a SOAP fault.
func refuseUnread(w http.ResponseWriter, request ebxml.Request, err error) {
	status := http.StatusBadRequest
	switch {
	case errors.Is(err, ebxml.ErrMetadata):
		send(w, http.StatusOK, ebxml.ContentType, request.Failure(ebxml.Error{Code: ebxml.BadMetadata, Context: err.Error()}))
		return
	case errors.Is(err, ebxml.ErrMedia):
		status = http.StatusUnsupportedMediaType
	}
	send(w, status, ebxml.ContentType, ebxml.Fault(request.MessageID, err.Error()))
}

func refuseSOAP(w http.ResponseWriter, status int, cause string) {
	body := ebxml.Fault("", cause)
	if isBusy(status) {
		body = ebxml.Request{}.Failure(ebxml.Error{Code: ebxml.Busy, Context: cause})
	}
	send(w, status, ebxml.ContentType, body)
}
