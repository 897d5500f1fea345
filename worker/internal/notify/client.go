package notify

import (
	"bytes"
	"cmp"
	"context"
	"crypto/tls"
	"crypto/x509"
	"encoding/xml"
	"fmt"
	"io"
	"net"
	"net/http"
	"strconv"
	"strings"
	"sync/atomic"
	"time"
)

// maxRetryAfter keeps one mistaken header from silencing a region for good.
const maxRetryAfter = 24 * time.Hour

// client calls one region. It is a bare transport, which never follows a redirect.
type client struct {
	Endpoint
	transport *http.Transport
	template  *Template
	header    http.Header
	faulty    *Failure // Why there is no template.
	// success is the last answer that meant Success. Most regions repeat it byte for byte.
	success atomic.Pointer[[]byte]
}

func newClient(endpoint Endpoint, template string, config *tls.Config) *client {
	config = config.Clone()
	if endpoint.Authority != "" {
		config.RootCAs = x509.NewCertPool()
		config.RootCAs.AppendCertsFromPEM([]byte(endpoint.Authority))
	}
	c := &client{Endpoint: endpoint, transport: &http.Transport{
		TLSClientConfig: config,
		// A dial outlives the call that began it, so it needs limits of its own.
		DialContext:            (&net.Dialer{Timeout: endpoint.timeout()}).DialContext,
		TLSHandshakeTimeout:    endpoint.timeout() + time.Second,
		MaxConnsPerHost:        endpoint.Concurrency,
		MaxIdleConnsPerHost:    endpoint.Concurrency,
		MaxResponseHeaderBytes: maxAnswer,
		DisableCompression:     true,
	}}
	var err error
	if c.template, err = ParseTemplate(cmp.Or(template, builtIn)); err != nil {
		c.faulty = &Failure{Cause: "faulty template", Description: plain(err.Error())}
		return c
	}
	c.header = http.Header{"Content-Type": {contentType}, "SOAPAction": {`"` + c.template.action + `"`}, "User-Agent": {"pregresso"}}
	return c
}

var missingEndpoint = &Failure{Cause: "missing endpoint", Description: "this region has no URL: run `worker import regions`"}

// call makes one request, and reads at most one byte more than maxAnswer.
func (c *client) call(ctx context.Context, method string, body []byte) (*http.Response, []byte, *Failure) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout())
	defer cancel()
	request, err := http.NewRequestWithContext(ctx, method, c.URL, bytes.NewReader(body))
	if err != nil || c.URL == "" {
		return nil, nil, missingEndpoint
	}
	request.Header = c.header
	response, err := c.transport.RoundTrip(request)
	if err != nil {
		return nil, nil, networkFailure(err)
	}
	defer response.Body.Close()
	answer, err := io.ReadAll(io.LimitReader(response.Body, maxAnswer+1))
	if err != nil {
		return nil, nil, networkFailure(err)
	}
	return response, answer, nil
}

// send returns nil once the region has acknowledged the message.
func (c *client) send(ctx context.Context, m Message) *Failure {
	if c.faulty != nil {
		return c.faulty
	}
	response, body, failure := c.call(ctx, http.MethodPost, c.template.envelope(m, c.Region)) //nolint:bodyclose // call has closed it.
	if failure != nil {
		return failure
	}
	if known := c.success.Load(); known != nil && response.StatusCode == http.StatusOK && bytes.Equal(*known, body) {
		return nil
	}
	if failure = judge(response.StatusCode, unpack(response.Header.Get("Content-Type"), body), c.template.response); failure == nil {
		c.success.Store(&body)
		return nil
	}
	failure.retryAfter = retryAfter(response.Header.Get("Retry-After"))
	// A region that asks us to wait is busy, whatever else it says: that must not park the message.
	failure.refused = failure.refused && failure.retryAfter == 0
	return failure
}

// judge names what is wrong with an answer, if anything. It takes the expected responses beside the known ones.
func judge(status int, body []byte, expected ...xml.Name) *Failure {
	if len(body) > maxAnswer {
		return &Failure{Cause: "answer too large", Description: "over 64 KiB"}
	}
	failure, err := readAnswer(body, expected)
	switch {
	case status >= 300 && status < 400:
		return &Failure{Cause: fmt.Sprintf("redirect (HTTP %d), not followed", status)}
	case failure != nil:
		return failure
	case status == http.StatusNotFound, status == http.StatusGone:
		return &Failure{Cause: fmt.Sprintf("missing endpoint (HTTP %d)", status)}
	case status != http.StatusOK:
		return &Failure{Cause: strings.TrimSpace(fmt.Sprintf("HTTP %d %s", status, http.StatusText(status)))}
	case err == nil:
		return nil
	case len(bytes.TrimSpace(body)) == 0:
		return &Failure{Cause: "empty answer"}
	case strings.HasPrefix(http.DetectContentType(body), "text/html"):
		return &Failure{Cause: "HTML page instead of SOAP"}
	}
	return &Failure{Cause: "unreadable answer", Description: plain(err.Error())}
}

// retryAfter reads the header in both its forms: seconds, or a date.
func retryAfter(header string) time.Duration {
	if seconds, err := strconv.ParseUint(header, 10, 64); err == nil {
		return time.Duration(min(seconds, uint64(maxRetryAfter/time.Second))) * time.Second
	}
	if date, err := http.ParseTime(header); err == nil {
		return min(max(time.Until(date), 0), maxRetryAfter)
	}
	return 0
}
