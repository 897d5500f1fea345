package gate

import (
	"mime"
	"net/http"
)

// Limits of a check.
const (
	maxCheckBytes     = 1 << 20
	maxCheckDocuments = 1000
)

// check answers POST /v1/checks: a result for every document, or for none.
func (g *Gate) check(w http.ResponseWriter, r *http.Request) {
	if media, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); media != "application/json" {
		refuseJSON(w, http.StatusUnsupportedMediaType, "send the body as application/json")
		return
	}
	body, ok := readBody(w, r, maxCheckBytes, refuseJSON)
	if !ok {
		return
	}
	documents, refusal := readBatch(body, g.Policy)
	if refusal != nil {
		writeProblem(w, *refusal)
		return
	}
	results, err := g.judge(r.Context(), documents)
	if err != nil {
		refuseJSON(w, http.StatusServiceUnavailable, g.noVerdict(r.Context(), err))
		return
	}
	writeJSON(w, http.StatusOK, "application/json", struct {
		Results []result `json:"results"`
	}{results})
}
