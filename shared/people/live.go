package people

import (
	"bytes"
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"time"

	"pregresso/shared/ident"
)

const (
	maxBatch       = 1000
	maxAnswer      = 4 << 20
	maxConnections = 64
)

// Live is the registry as a service. It stores and caches nothing. Whatever is not a full and
// well-formed answer is [ErrUnavailable], so that no fault can pass for "no cover".
type Live struct {
	address *url.URL
	client  *http.Client
}

// NewLive asks the service at address, and waits at most timeout for each answer.
func NewLive(address *url.URL, config *tls.Config, timeout time.Duration) *Live {
	return &Live{address, &http.Client{
		Timeout: timeout,
		// Identifiers go to the configured address and nowhere else.
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
		Transport: &http.Transport{
			TLSClientConfig:        config,
			TLSHandshakeTimeout:    timeout,
			MaxConnsPerHost:        maxConnections,
			MaxIdleConnsPerHost:    maxConnections,
			IdleConnTimeout:        time.Minute,
			MaxResponseHeaderBytes: 64 << 10,
		},
	}}
}

// Lookup implements [Registry]. It fails whole if any record does: see [LookupEach].
func (l *Live) Lookup(ctx context.Context, ids []ident.ID) (map[ident.ID]Person, error) {
	all := newAnswer(len(ids))
	for batch := range slices.Chunk(slices.Compact(slices.Sorted(slices.Values(ids))), maxBatch) {
		var answer lookupAnswer
		err := l.call(ctx, "v1/lookups", lookupRequest{batch}, &answer)
		if err == nil {
			err = answer.read(batch, all)
		}
		if err != nil {
			return nil, unavailable(err)
		}
	}
	return all.whole()
}

// Match implements [Registry].
func (l *Live) Match(ctx context.Context, id ident.ID, proof Proof) (Person, error) {
	var answer result
	if err := l.call(ctx, "v1/matches", newMatchRequest(id, proof), &answer); err != nil {
		return Person{}, unavailable(err)
	}
	person, matched, err := answer.read(id, "match", "no_match")
	switch {
	case err != nil:
		return Person{}, unavailable(err)
	case !matched:
		return Person{}, ErrNoMatch
	}
	return person, nil
}

func unavailable(cause error) error { return fmt.Errorf("%w: %w", ErrUnavailable, cause) }

func (l *Live) call(ctx context.Context, path string, question, answer any) error {
	body, err := json.Marshal(question)
	if err != nil {
		return err
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, l.address.JoinPath(path).String(), bytes.NewReader(body))
	if err != nil {
		return err
	}
	request.Header.Set("Content-Type", "application/json")
	request.Header.Set("Accept", "application/json")
	request.Header["Idempotency-Key"] = nil // Not sent. It lets net/http ask again if an idle connection has died.
	response, err := l.client.Do(request)
	if err != nil {
		return err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return fmt.Errorf("it answered HTTP %d", response.StatusCode)
	}
	body, err = io.ReadAll(io.LimitReader(response.Body, maxAnswer+1))
	switch {
	case err != nil:
		return fmt.Errorf("read its answer: %w", err)
	case len(body) > maxAnswer:
		return errors.New("its answer is larger than 4 MiB")
	case json.Unmarshal(body, answer) != nil: // The decoder's error can quote the answer.
		return errors.New("its answer is not the contract's JSON")
	}
	return nil
}
