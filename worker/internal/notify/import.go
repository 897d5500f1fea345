package notify

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/cli"
	"pregresso/shared/imports"
	"pregresso/shared/mtls"
	"pregresso/shared/tabular"
)

const (
	defaultConcurrency = 8
	defaultTimeout     = 15 * time.Second
	maxURL             = 2000
)

// Import reads the regions' endpoints. The paths of authorities are relative to dir.
func Import(dir string) imports.Kind {
	return imports.Kind{
		Name: "regions",
		Columns: []tabular.Column{
			{Name: "region", Aliases: slices.Concat(tabular.RegionHeadings, []string{"code", "Codice", "name", "Nome", "Denominazione"}), Required: true, Several: true},
			{Name: "url", Aliases: []string{"Indirizzo", "endpoint"}, Required: true},
			{Name: "concurrency", Aliases: []string{"Concorrenza", "Connessioni"}},
			{Name: "rate", Aliases: []string{"rate_limit", "Messaggi al secondo"}},
			{Name: "timeout", Aliases: []string{"Tempo massimo"}},
			{Name: "authority", Aliases: []string{"ca", "Autorità"}},
		},
		Staged: `code text, url text, concurrency integer, rate integer, timeout_ms integer, authority text`,
		Key:    []string{"code"},
		Parse: func(row *tabular.Row) []any {
			return []any{
				string(row.Region("region")), readURL(row), readNumber(row, "concurrency", 1, 256, defaultConcurrency),
				readNumber(row, "rate", 0, 1_000_000, 0), readTimeout(row).Milliseconds(), readAuthority(row, dir),
			}
		},
		Merge:   imports.Weighed("regions", mergeEndpoints, endpointRisks...),
		Census:  `SELECT code, '' FROM staged`,
		Retired: "left without a URL",
	}
}

func readURL(row *tabular.Row) string {
	text := row.Required("url")
	switch address, err := url.Parse(text); {
	case err != nil, address.Hostname() == "", len(text) > maxURL:
		row.Fail("url", fmt.Errorf("not a URL such as https://host/path, of at most %d characters", maxURL))
	case address.Scheme != "https":
		row.Fail("url", errors.New("notifications travel over TLS only: the URL must start with https://"))
	case address.User != nil:
		row.Fail("url", errors.New("the URL may hold no user or password: the client certificate identifies us"))
	}
	return text
}

func readNumber(row *tabular.Row, column string, least, most, ifEmpty int) int {
	if row.Text(column) == "" {
		return ifEmpty
	}
	n, whole := row.Whole(column)
	if !whole || n < least || n > most {
		row.Fail(column, fmt.Errorf("needs a whole number from %d to %d", least, most))
	}
	return n
}

func readTimeout(row *tabular.Row) time.Duration {
	text := strings.NewReplacer(",", ".", " ", "").Replace(row.Text("timeout"))
	if text == "" {
		return defaultTimeout
	}
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		text = fmt.Sprintf("%.3fs", seconds)
	}
	timeout, err := time.ParseDuration(text)
	if err != nil || timeout < 100*time.Millisecond || timeout > 10*time.Minute {
		row.Fail("timeout", errors.New("needs seconds, or a time such as 500ms or 2m, from 100ms to 10m"))
	}
	return timeout
}

// readAuthority keeps the certificates themselves, since workers on other hosts lack the file.
func readAuthority(row *tabular.Row, dir string) string {
	path := row.Text("authority")
	if path == "" {
		return ""
	}
	if !filepath.IsAbs(path) {
		path = filepath.Join(dir, path)
	}
	content, err := cli.ReadFile("the PEM file", path)
	row.Fail("authority", err)
	certificates, err := mtls.Certificates(content)
	if err != nil {
		row.Fail("authority", fmt.Errorf("the file %w", err))
	}
	return string(certificates)
}

// mergeEndpoints gives a region whose settings changed a fresh start: its current turn ends, and
// what failed under the old settings is due at once, unless parked.
func mergeEndpoints(ctx context.Context, tx *sqlx.Tx, file imports.File) (counts imports.Counts, err error) {
	err = tx.GetContext(ctx, &counts, `
		WITH wanted AS (
			SELECT code, r.url old_url, s.url,
				CASE WHEN $2 THEN s.concurrency ELSE r.concurrency END concurrency,
				CASE WHEN $3 THEN s.rate ELSE r.rate END rate,
				CASE WHEN $4 THEN s.timeout_ms ELSE r.timeout_ms END timeout_ms,
				CASE WHEN $5 THEN s.authority ELSE r.authority END authority
			FROM staged s JOIN regions r USING (code)
		), changed AS (
			UPDATE regions r SET url = w.url, concurrency = w.concurrency, rate = w.rate, timeout_ms = w.timeout_ms,
				authority = w.authority, wanted_by = leased_by, outages = 0, paused_until = 'epoch'
			FROM wanted w WHERE r.code = w.code
			AND (r.url, r.concurrency, r.rate, r.timeout_ms, r.authority) <> (w.url, w.concurrency, w.rate, w.timeout_ms, w.authority)
			RETURNING r.code, old_url
		), hastened AS (
			UPDATE outbox SET due_at = now() WHERE region IN (SELECT code FROM changed) AND `+open+` AND due_at > now()
		), retired AS (
			UPDATE regions SET url = '', wanted_by = leased_by
			WHERE $1 AND url <> '' AND NOT EXISTS (SELECT FROM staged WHERE code = regions.code UNION ALL SELECT FROM skipped WHERE code = regions.code)
			RETURNING 1
		)
		SELECT count(*) FILTER (WHERE old_url = '') added, count(*) FILTER (WHERE old_url <> '') changed,
			(SELECT count(*) FROM retired) retired FROM changed`,
		file.Replace, file.Has("concurrency"), file.Has("rate"), file.Has("timeout"), file.Has("authority"))
	return counts, err
}
