package monitor

import (
	"context"
	"sync"
	"time"

	"github.com/gin-gonic/gin"

	"pregresso/portal/internal/web"
	"pregresso/shared/metrics"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/tally"
)

// Pool shapes the connections that counting and reports keep for themselves.
var Pool = postgres.Options{Connections: 4, StatementTimeout: time.Minute}

// Watcher counts what the portal does, for the report and for Prometheus.
type Watcher struct {
	db           *postgres.DB
	counter      *tally.Counter
	requests     *metrics.Requests
	transactions func(kind, outcome, via string)
}

// NewWatcher writes its counts to db, once started.
func NewWatcher(db *postgres.DB, registry *metrics.Registry) *Watcher {
	return &Watcher{db, tally.NewCounter(db), registry.Requests(), registry.Transactions()}
}

// Start keeps the report's figures current. Call stop after the last request: it writes the last counts.
func (w *Watcher) Start() (stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	running.Go(func() { w.counter.Run(ctx) })
	running.Go(func() { tally.KeepRollingUp(ctx, w.db) })
	return func() {
		cancel()
		running.Wait()
	}
}

// Observe is the site's hook for transactions.
func (w *Watcher) Observe(event web.Event) {
	w.counter.Add(tally.Key{Day: rome.DateOf(time.Now()), Region: event.Region, Via: event.Via, Kind: event.Kind, Outcome: event.Outcome})
	w.transactions(event.Kind, event.Outcome, string(event.Via))
}

// CountUse is the site's hook for the steps of visits.
func (w *Watcher) CountUse(use tally.Use) {
	use.Day = rome.DateOf(time.Now())
	w.counter.AddUse(use)
}

// Measure is the site's first middleware.
func (w *Watcher) Measure(c *gin.Context) {
	end := w.requests.Begin(c.Request.Method)
	c.Next()
	if c.GetBool(web.ShedKey) {
		w.requests.Shed.Inc()
	}
	end(c.FullPath(), c.Writer.Status())
}
