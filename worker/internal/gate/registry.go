package gate

import (
	"bytes"
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"time"

	"pregresso/shared/mtls"
	"pregresso/worker/internal/gate/ebxml"
)

const (
	maxAnswerBytes      = 4 << 20
	maxQueryAnswerBytes = 32 << 20 // All of a patient's documents.
	idsPerQuery         = 100
)

// Registry is the document registry behind the gate.
type Registry struct {
	url       string
	timeout   time.Duration
	transport *http.Transport
}

// ParseRegistryURL reads an address to which health data may be sent.
func ParseRegistryURL(address string) (*url.URL, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Hostname() == "" || parsed.User != nil ||
		parsed.Scheme != "https" && (parsed.Scheme != "http" || !mtls.IsLoopback(parsed.Hostname())) {
		return nil, errors.New("not an https URL without a user name (http is accepted for loopback only)")
	}
	return parsed, nil
}

// NewRegistry takes the address at which the registry serves all its transactions.
func NewRegistry(address *url.URL, config *tls.Config, timeout time.Duration) *Registry {
	return &Registry{url: address.String(), timeout: timeout, transport: &http.Transport{
		TLSClientConfig: config, DisableCompression: true, MaxResponseHeaderBytes: 64 << 10,
		MaxIdleConnsPerHost: 16, IdleConnTimeout: 30 * time.Second,
	}}
}

// answer is the registry's response, read whole so that a broken one is never half relayed.
type answer struct {
	status int
	header http.Header
	body   []byte
}

// post sends a body with the caller's credentials and its media type. Any other header could make
// the registry read it differently than the gate did.
func (r *Registry) post(ctx context.Context, caller http.Header, contentType string, body []byte, limit int) (answer, error) {
	ctx, cancel := context.WithTimeout(ctx, r.timeout)
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, r.url, bytes.NewReader(body))
	if err != nil {
		return answer{}, err
	}
	request.Header.Set("Content-Type", contentType)
	request.Header["Authorization"] = caller["Authorization"]
	response, err := r.transport.RoundTrip(request)
	if err != nil {
		return answer{}, err
	}
	defer response.Body.Close()
	if response.StatusCode < 200 || response.StatusCode/100 == 3 {
		// Following a redirect would send health data elsewhere, and relaying it would lead around the gate.
		return answer{}, badAnswerError(fmt.Sprintf("status %d is neither followed nor relayed", response.StatusCode))
	}
	content, err := io.ReadAll(io.LimitReader(response.Body, int64(limit)+1))
	if err == nil && len(content) > limit {
		err = badAnswerError(fmt.Sprintf("the answer is larger than %d MiB", limit>>20))
	}
	return answer{response.StatusCode, response.Header, content}, err
}

// documents asks, in the caller's name, what the registry holds under the ids.
func (r *Registry) documents(ctx context.Context, caller http.Header, request ebxml.Request, ids []string) (stored []ebxml.Entry, err error) {
	ctx, cancel := context.WithTimeout(ctx, r.timeout)
	defer cancel()
	for some := range slices.Chunk(ids, idsPerQuery) {
		answer, err := r.post(ctx, caller, ebxml.QueryContentType, request.GetDocuments(r.url, some), maxAnswerBytes)
		if err != nil {
			return nil, err
		}
		if answer.status != http.StatusOK {
			return nil, badAnswerError(fmt.Sprintf("the query got status %d", answer.status))
		}
		found, err := ebxml.ReadDocuments(answer.header.Get("Content-Type"), answer.body)
		if err != nil {
			return nil, badAnswerError("in the answer to the query: " + err.Error())
		}
		stored = append(stored, found...)
	}
	return stored, nil
}

func (a answer) relay(w http.ResponseWriter) {
	for _, name := range []string{"Content-Type", "Content-Encoding", "Retry-After", "Www-Authenticate"} {
		w.Header()[name] = a.header[name]
	}
	w.WriteHeader(a.status)
	_, _ = w.Write(a.body) // Fails only if the caller has left.
}
