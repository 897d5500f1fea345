// Package trust reads the signed documents and certificates that say whom to believe at sign-in,
// and keeps the last good copy of each.
package trust

import (
	"context"
	"crypto/x509"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net/http"
	"net/url"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"pregresso/shared/mtls"
	"pregresso/shared/postgres"
)

const (
	maxDocument  = 32 << 20
	fetchTimeout = 20 * time.Second
)

// ErrNoSigner means that a source is a URL, and nothing says who must have signed what it serves.
var ErrNoSigner = errors.New("a document from a URL needs the certificate of its signer")

// Source is where a document that others publish comes from.
type Source struct {
	// Location is a file's path or a URL.
	Location string
	// Signers may be empty for a file, which the deployer vouches for.
	Signers []*x509.Certificate
}

func (s Source) remote() bool { return strings.Contains(s.Location, "://") }

// Feed is the last good reading of a source.
type Feed[T any] struct {
	source Source
	db     *postgres.DB
	read   func([]byte, []*x509.Certificate) (T, error)
	value  atomic.Pointer[T]
}

// OpenFeed reads a source for the first time. A file must be good. A URL that fails is logged, and
// the copy in the database stands in if there is one: another's outage must not keep the portal down.
func OpenFeed[T any](ctx context.Context, db *postgres.DB, source Source, read func([]byte, []*x509.Certificate) (T, error)) (*Feed[T], error) {
	f := &Feed[T]{source: source, db: db, read: read}
	if !source.remote() {
		return f, f.Refresh(ctx)
	}
	if err := CheckURL(source.Location); err != nil {
		return nil, err
	}
	if len(source.Signers) == 0 {
		return nil, ErrNoSigner
	}
	if err := f.Refresh(ctx); err != nil {
		slog.Warn("sign-in document not fetched", "error", errors.Join(err, f.restore(ctx)))
	}
	return f, nil
}

// Current is the zero value until a reading has succeeded.
func (f *Feed[T]) Current() (value T) {
	if loaded := f.value.Load(); loaded != nil {
		return *loaded
	}
	return value
}

// Signers are those of whom one must have signed the document.
func (f *Feed[T]) Signers() []*x509.Certificate { return f.source.Signers }

// Refresh reads the source again. If that fails, the last good reading stays.
func (f *Feed[T]) Refresh(ctx context.Context) error {
	text, err := f.source.fetch(ctx)
	if err == nil {
		err = f.accept(text)
	}
	if err == nil && f.source.remote() {
		_, err = f.db.ExecContext(ctx, `
			INSERT INTO signin_documents (source, body) VALUES ($1, $2)
			ON CONFLICT (source) DO UPDATE SET body = excluded.body, fetched_at = now()`, f.source.Location, text)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", f.source.Location, err)
	}
	return nil
}

// restore checks the stored copy's signature again, so the database cannot add a provider.
func (f *Feed[T]) restore(ctx context.Context) error {
	var text []byte
	err := f.db.GetContext(ctx, &text, `SELECT body FROM signin_documents WHERE source = $1`, f.source.Location)
	if errors.Is(err, sql.ErrNoRows) {
		return errors.New("there is no earlier copy")
	}
	if err != nil {
		return err
	}
	return f.accept(text)
}

func (f *Feed[T]) accept(text []byte) error {
	value, err := f.read(text, f.source.Signers)
	if err == nil {
		f.value.Store(&value)
	}
	return err
}

func (s Source) fetch(ctx context.Context) ([]byte, error) {
	if s.remote() {
		ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
		defer cancel()
		return Download(ctx, http.MethodGet, s.Location, nil, maxDocument)
	}
	file, err := os.Open(s.Location)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return readAtMost(file, maxDocument)
}

// Download sends a body only for OCSP.
func Download(ctx context.Context, method, location string, body io.Reader, limit int) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, method, location, body)
	if err != nil {
		return nil, err
	}
	if body != nil {
		request.Header.Set("Content-Type", "application/ocsp-request")
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		return nil, fmt.Errorf("HTTP status %d", response.StatusCode)
	}
	return readAtMost(response.Body, limit)
}

func readAtMost(r io.Reader, limit int) ([]byte, error) {
	content, err := io.ReadAll(io.LimitReader(r, int64(limit)+1))
	if err == nil && len(content) > limit {
		return nil, fmt.Errorf("larger than %d KiB", limit>>10)
	}
	return content, err
}

// CheckURL accepts https, and http on loopback.
func CheckURL(location string) error {
	parsed, err := url.Parse(location)
	if err != nil {
		return err
	}
	if parsed.Scheme == "https" && parsed.Host != "" || parsed.Scheme == "http" && mtls.IsLoopback(parsed.Hostname()) {
		return nil
	}
	return errors.New("the URL must be https, or http on loopback")
}
