package metrics

import (
	"context"
	"log/slog"
	"time"

	"github.com/prometheus/client_golang/prometheus"

	"pregresso/shared/heartbeat"
	"pregresso/shared/postgres"
)

// scrapeTimeout is just under Prometheus's own default.
const scrapeTimeout = 8 * time.Second

var (
	databaseUp   = prometheus.NewDesc("pregresso_database_up", "Whether this scrape could read the database.", nil, nil)
	sealsDue     = prometheus.NewDesc("pregresso_seals_due", "Windows whose time is up and that are not sealed.", nil, nil)
	periodsHeld  = prometheus.NewDesc("pregresso_periods_held", "Periods whose seal waits for an administrator, or will.", nil, nil)
	heartbeatAge = prometheus.NewDesc("pregresso_heartbeat_age_seconds",
		"How long ago a portal could last record decisions, or a worker was last running.", []string{"program"}, nil)
)

// Gauge reports one value to a scrape.
type Gauge func(description *prometheus.Desc, value float64, labels ...string)

// Reading is a part of a scrape that comes from the database.
type Reading func(context.Context, *postgres.DB, Gauge) error

// Database has each scrape read the database, so that a program which is locked out shows it with no
// traffic. Every program reports the deadlines, since the worker may be the one that is missing.
func (r *Registry) Database(db *postgres.DB, more ...Reading) {
	r.MustRegister(database{db, append([]Reading{deadlines}, more...)})
}

type database struct {
	db       *postgres.DB
	readings []Reading
}

// Describe names nothing, which lets the readings choose their metrics.
func (database) Describe(chan<- *prometheus.Desc) {}

func (d database) Collect(out chan<- prometheus.Metric) {
	gauge := func(description *prometheus.Desc, value float64, labels ...string) {
		out <- prometheus.MustNewConstMetric(description, prometheus.GaugeValue, value, labels...)
	}
	ctx, cancel := context.WithTimeout(context.Background(), scrapeTimeout)
	defer cancel()
	for _, read := range d.readings {
		if err := read(ctx, d.db, gauge); err != nil {
			slog.Warn("a scrape could not read the database", "error", err)
			gauge(databaseUp, 0)
			return
		}
	}
	gauge(databaseUp, 1)
}

func deadlines(ctx context.Context, db *postgres.DB, gauge Gauge) error {
	var counts struct{ Due, Held float64 }
	err := db.GetContext(ctx, &counts, `SELECT (SELECT count(*) FROM holds WHERE held) AS held,
		(SELECT count(*) FROM windows WHERE seal_id IS NULL AND closes_at <= (SELECT clock_timestamp())) AS due`)
	if err != nil {
		return err
	}
	gauge(sealsDue, counts.Due)
	gauge(periodsHeld, counts.Held)
	silences, err := heartbeat.Silences(ctx, db)
	for program, silence := range silences {
		gauge(heartbeatAge, silence.Seconds(), string(program))
	}
	return err
}
