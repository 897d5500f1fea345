package notify

import (
	"context"
	"database/sql"
	"errors"
	"maps"
	"slices"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// lease is this worker's sole right to call a region.
type lease struct {
	Endpoint
	Outages  int
	Template string // Its source; empty for the built-in one.
}

// dueRegions lists the regions that have a message due, and are neither paused nor in a turn of ours.
func (p *pass) dueRegions(ctx context.Context) (due []ident.Region, err error) {
	err = p.db.SelectContext(ctx, &due, `
		SELECT code FROM regions, LATERAL (
			SELECT FROM outbox WHERE region = code AND `+open+` AND due_at <= coalesce($1, now()) ORDER BY due_at LIMIT 1) first
		WHERE paused_until <= coalesce($1, now()) AND code <> ALL ($2)`, p.horizon, postgres.Texts(slices.Collect(maps.Keys(p.turns))))
	return due, err
}

// take leases those of the regions that are free, or that were handed to this worker.
func (p *pass) take(ctx context.Context, regions []ident.Region) (leases []lease, err error) {
	err = p.db.SelectContext(ctx, &leases, `
		UPDATE regions SET leased_by = $2, leased_until = now() + make_interval(secs => $3), wanted_by = NULL
		WHERE code IN (
			SELECT code FROM regions
			WHERE code = ANY ($1) AND (leased_until < now() OR leased_by = $2) AND paused_until <= coalesce($4, now())
			FOR UPDATE SKIP LOCKED)
		RETURNING `+endpointColumns+`, outages, `+templateOf+` AS template`,
		postgres.Texts(regions), p.name, p.policy.Lease.Seconds(), p.horizon)
	return leases, err
}

// askForOne asks for one of the regions from a worker that holds at least two more than this one.
// Repeated, it evens out the workers' shares, and then stops.
func (p *pass) askForOne(ctx context.Context, regions []ident.Region) error {
	_, err := p.db.ExecContext(ctx, `
		WITH shares AS (SELECT coalesce(wanted_by, leased_by) worker, count(*) FROM regions WHERE leased_until > now() GROUP BY 1)
		UPDATE regions SET wanted_by = $2 WHERE wanted_by IS NULL AND code = (
			SELECT code FROM regions JOIN shares ON worker = leased_by
			WHERE code = ANY ($1) AND wanted_by IS NULL AND count >= 2 + coalesce((SELECT count FROM shares WHERE worker = $2), 0)
			ORDER BY count DESC, random() LIMIT 1)`, postgres.Texts(regions), p.name)
	return err
}

// renew extends a lease, and reports whether the turn may go on: not if it is lost or wanted.
func (p *pass) renew(ctx context.Context, region ident.Region) (keep bool, err error) {
	err = p.db.GetContext(ctx, &keep, `
		UPDATE regions SET leased_until = now() + make_interval(secs => $3)
		WHERE code = $1 AND leased_by = $2 RETURNING wanted_by IS NULL`, region, p.name, p.policy.Lease.Seconds())
	if errors.Is(err, sql.ErrNoRows) {
		return false, nil
	}
	return keep, err
}

// pause keeps every worker from calling the region for a while, unless its URL has since been changed.
func (p *pass) pause(ctx context.Context, held lease, wait time.Duration) error {
	_, err := p.db.ExecContext(ctx, `
		UPDATE regions SET paused_until = greatest(paused_until, now() + make_interval(secs => $3))
		WHERE code = $1 AND url = $2`, held.Region, held.URL, wait.Seconds())
	return err
}

// release frees a region, or hands it to the worker that asked for it.
func (p *pass) release(ctx context.Context, held lease) error {
	_, err := p.db.ExecContext(ctx, `
		UPDATE regions SET outages = CASE WHEN url = $4 THEN $3 ELSE 0 END, leased_by = wanted_by, wanted_by = NULL,
			leased_until = CASE WHEN wanted_by <> leased_by THEN leased_until ELSE 'epoch' END
		WHERE code = $1 AND leased_by = $2`, held.Region, p.name, held.Outages, held.URL)
	return err
}
