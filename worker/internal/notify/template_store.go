package notify

import (
	"cmp"
	"context"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// AllRegions stands for every region that has no template of its own.
const AllRegions ident.Region = ""

// templateOf is the template in force for the region named code. It is empty for the built-in one.
const templateOf = `coalesce((SELECT source FROM message_templates WHERE region IN (code, '') ORDER BY region DESC LIMIT 1), '')`

// StoredTemplate is the template in force for a region, or for [AllRegions].
func StoredTemplate(ctx context.Context, db *postgres.DB, region ident.Region) (*Template, error) {
	var source string
	if err := db.GetContext(ctx, &source, `SELECT `+templateOf+` FROM (SELECT $1::text code) asked`, region); err != nil {
		return nil, err
	}
	return ParseTemplate(cmp.Or(source, builtIn))
}

// SetTemplate stores a template, or removes it if t is nil, and returns the regions that have one of
// their own. Each region concerned gets a fresh start, as after an import that changes it.
func SetTemplate(ctx context.Context, db *postgres.DB, region ident.Region, t *Template) (own []ident.Region, err error) {
	source := ""
	if t != nil {
		source = t.source
	}
	_, err = db.ExecContext(ctx, `
		WITH removed AS (
			DELETE FROM message_templates WHERE region = $1 AND $2 = ''
		), stored AS (
			INSERT INTO message_templates SELECT $1, $2 WHERE $2 <> '' ON CONFLICT (region) DO UPDATE SET source = excluded.source
		), concerned AS (
			UPDATE regions SET wanted_by = leased_by, outages = 0, paused_until = 'epoch'
			WHERE code = $1 OR $1 = '' AND code NOT IN (SELECT region FROM message_templates) RETURNING code
		)
		UPDATE outbox SET due_at = now() WHERE region IN (SELECT code FROM concerned) AND `+open+` AND due_at > now()`, region, source)
	if err != nil {
		return nil, err
	}
	err = db.SelectContext(ctx, &own, `SELECT region FROM message_templates WHERE region <> '' ORDER BY region`)
	return own, err
}
