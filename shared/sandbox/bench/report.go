package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"time"

	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/world"
	"pregresso/shared/tally"
)

// backlog is the decisions that the report must first count itself: ten seconds of a rush.
const backlog = 10_000

// spread is SQL for the decisions numbered first to last, over 70 days and every region. Each
// tenth revokes the one before.
func spread(first, last int) string {
	return addDecisions(fmt.Sprintf(`
		SELECT md5(person::text) AS id, codes[1 + person %% cardinality(codes)] AS region,
			CASE person WHEN n THEN 'opposed' ELSE 'revoked' END AS value, now() - person %% 70 * interval '1 day' AS at
		FROM generate_series(%d, %d) n, LATERAL (SELECT n - (n %% 10 = 0)::int AS person) whose,
			(SELECT array_agg(code) AS codes FROM regions) everywhere ORDER BY n`, first, last))
}

// report times the national report, as a monitor who signed in with SPID gets it.
func (b *bench) report(ctx context.Context) error {
	return b.onStage(ctx, func(s stage) error {
		counted := max(0, b.Decisions-backlog)
		if err := s.settle(ctx, spread(1, counted)); err != nil {
			return err
		}
		// A running portal would have counted these as they came.
		if err := tally.RollUp(ctx, s.DB); err != nil {
			return err
		}
		providers := idp.Start()
		defer providers.Close()
		monitor, err := s.signInMonitor(ctx, providers)
		if err != nil {
			return err
		}
		if err := s.psql(ctx, "bench", spread(counted+1, b.Decisions)); err != nil {
			return err
		}

		if err := s.timeReport(ctx, monitor, "before the seal"); err != nil {
			return err
		}
		// The outbox is at its largest after the seal, and that must not show.
		if err := s.settle(ctx, `INSERT INTO outbox (seal_id, person_id, patient_id, region, opposed_at, acknowledged_at)
			SELECT 1, person_id, person_id, region, decided_at, now() FROM decisions WHERE value = 'opposed'`); err != nil {
			return err
		}
		if err := s.timeReport(ctx, monitor, "all notified"); err != nil {
			return err
		}
		return s.expect(ctx, b.Decisions, `SELECT coalesce(sum(total), 0) FROM decision_totals`)
	})
}

func (s stage) timeReport(ctx context.Context, monitor *world.Visitor, when string) error {
	var slowest time.Duration
	for range 5 {
		start := time.Now()
		page, err := monitor.Get(ctx, "/it/monitor")
		slowest = max(slowest, time.Since(start))
		if err != nil {
			return err
		}
		if page.Code != http.StatusOK || page.Path != "/it/monitor" {
			return fmt.Errorf("status %d at %s", page.Code, page.Path)
		}
	}
	s.note(limit(fmt.Sprintf("Monitoring report, %d decisions, %s: slowest of five", s.Decisions, when), milliseconds(slowest), 1000, "ms"))
	return nil
}

func (s stage) signInMonitor(ctx context.Context, providers *idp.Sandbox) (*world.Visitor, error) {
	id, address := person(0).ID, program.FreeAddress()
	err := s.Import(ctx, func(file io.Writer) error {
		_, err := fmt.Fprintf(file, "fiscal_code,office,role,region\n%s,,monitor,national\n", id)
		return err
	}, "portal", "import", "operators")
	if err != nil {
		return nil, err
	}
	if err := providers.Install(ctx, s.World); err != nil {
		return nil, err
	}
	if _, err := s.ServePortal(address); err != nil {
		return nil, err
	}
	monitor := world.NewVisitor("http://"+address, nil)
	providers.Register(monitor.Site, http.DefaultClient)
	_, err = providers.SignIn(ctx, monitor, idp.Login{ID: id})
	return monitor, err
}
