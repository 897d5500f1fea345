package xds

import (
	"bytes"
	"context"
	"crypto/tls"
	"io"
	"net/http"
	"time"
)

// Caller is a region's system that uses the gate.
type Caller struct {
	// Address is the gate's host and port.
	Address string
	TLS     *tls.Config
}

// Check posts JSON to /v1/checks.
func (c Caller) Check(ctx context.Context, request []byte) (status int, answer []byte, err error) {
	return c.post(ctx, "/v1/checks", "application/json", request)
}

// Submit posts a [Submission] to /xds/iti42.
func (c Caller) Submit(ctx context.Context, request []byte) (status int, answer []byte, err error) {
	return c.post(ctx, "/xds/iti42", ContentType, request)
}

// Ask posts a [ConsentQuery] to /consent.
func (c Caller) Ask(ctx context.Context, request []byte) (status int, answer []byte, err error) {
	return c.post(ctx, "/consent", "text/xml; charset=utf-8", request)
}

func (c Caller) post(ctx context.Context, path, contentType string, body []byte) (int, []byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, "https://"+c.Address+path, bytes.NewReader(body))
	if err != nil {
		return 0, nil, err
	}
	request.Header.Set("Content-Type", contentType)
	if path == "/consent" {
		request.Header.Set("SOAPAction", `"urn:fse:ConsentQuery"`)
	}
	client := http.Client{Timeout: time.Minute, Transport: &http.Transport{TLSClientConfig: c.TLS, DisableKeepAlives: true}}
	response, err := client.Do(request)
	if err != nil {
		return 0, nil, err
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	return response.StatusCode, answer, err
}
