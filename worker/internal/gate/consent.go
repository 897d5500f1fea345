package gate

import (
	"mime"
	"net/http"
	"strings"

	"pregresso/shared/metrics"
	"pregresso/worker/internal/gate/consentquery"
	"pregresso/worker/internal/gate/patient"
)

// queryConsent answers POST /consent. A Failure has status 200, or SOAP clients would not read it.
func (g *Gate) queryConsent(w http.ResponseWriter, r *http.Request) {
	if media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); media != "text/xml" {
		refuseConsent(w, http.StatusUnsupportedMediaType, "send SOAP 1.1 as text/xml")
		return
	}
	body, ok := readBody(w, r, consentquery.MaxBytes, refuseConsent)
	if !ok {
		return
	}
	request, err := consentquery.Read(body)
	if err != nil {
		refuseConsent(w, http.StatusBadRequest, err.Error())
		return
	}
	send(w, http.StatusOK, consentquery.ContentType, g.consentOf(w, r, request))
}

// consentOf follows the verdict on an old document, so that the two can never disagree.
func (g *Gate) consentOf(w http.ResponseWriter, r *http.Request, request consentquery.Request) []byte {
	parse := patient.Parse
	if strings.Contains(request.PatientID, "^") {
		parse = patient.ParseQualified
	}
	id, err := parse(request.PatientID)
	if err != nil {
		return request.Failure(consentquery.BadIdentifier, err.Error())
	}
	results, err := g.judge(r.Context(), []document{{patient: id, created: beforeCutOff}})
	if err != nil {
		metrics.CountAs(w, http.StatusServiceUnavailable)
		return request.Failure(consentquery.NotAvailable, g.noVerdict(r.Context(), err))
	}
	switch results[0] {
	case opposition:
		return request.Success(true)
	case noOpposition:
		return request.Success(false)
	}
	return request.Failure(g.pendingCode(), "the person's outcome is not final: load nothing old, and ask again later")
}

func refuseConsent(w http.ResponseWriter, status int, cause string) {
	body := consentquery.Fault(cause)
	if isBusy(status) {
		body = consentquery.Request{}.Failure(consentquery.Busy, cause)
	}
	send(w, status, consentquery.ContentType, body)
}
