// Package monitor watches the portal, and shows monitors the report: aggregates only, for the
// whole country or for their own region.
package monitor

import (
	"context"
	"net/http"
	"time"

	"golang.org/x/sync/errgroup"

	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/ident"
	"pregresso/shared/office"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/tally"
)

const reportPage web.Page = "monitor/report"

// Pages are the report and its downloads.
type Pages struct {
	// DB should be the [Watcher]'s pool, so that a report takes no connection from a citizen.
	DB    *postgres.DB
	Guard *staff.Guard
}

// Mount adds the routes.
func (p *Pages) Mount(site *web.Site) {
	site.GET("/monitor", p.Guard.Require(office.Monitor, filtered(p.showReport)))
	site.GET("/monitor/report.csv", p.Guard.Require(office.Monitor, filtered(p.download("pregresso", spreadsheet))))
	site.GET("/monitor/public.csv", p.Guard.Require(office.Monitor, filtered(p.download("pregresso-public", publishable))))
}

func (p *Pages) showReport(r *staff.Request, f filter) error {
	figures, err := p.read(r.Ctx(), f)
	if err != nil {
		return err
	}
	return r.Render(http.StatusOK, reportPage, newView(r.Lang, f, figures))
}

// figures is what the page and the downloads are all made from.
type figures struct {
	tally.Report
	Deliveries map[ident.Region]tally.Delivery
	Usage      []tally.Usage
	Offices    []tally.Office
	At         time.Time
}

func (all figures) today() rome.Date { return rome.DateOf(all.At) }

func (p *Pages) read(ctx context.Context, f filter) (figures, error) {
	all := figures{At: time.Now()}
	part := tally.Filter{Region: f.Region, Since: f.since(all.At)}
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() (err error) {
		if all.Report, err = tally.Read(ctx, p.DB, part); err == nil {
			all.Offices, err = tally.ReadOffices(ctx, p.DB, part)
		}
		return err
	})
	group.Go(func() (err error) {
		if all.Deliveries, err = tally.Deliveries(ctx, p.DB, f.Region); err == nil {
			all.Usage, err = tally.ReadUsage(ctx, p.DB, part)
		}
		return err
	})
	err := group.Wait()
	return all, err
}
