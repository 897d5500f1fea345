package main

import (
	"cmp"
	"context"

	"github.com/prometheus/client_golang/prometheus"

	"pregresso/shared/ident"
	"pregresso/shared/metrics"
	"pregresso/shared/postgres"
	"pregresso/shared/tally"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

// watchWorker describes a running worker.
func watchWorker(w *steps, settings workSettings) *metrics.Registry {
	watch := metrics.New("worker")
	watch.Pool("main", w.db)
	watch.Pool("delivery", w.quick)
	watch.Certificate("PREGRESSO_CLIENT_CERT", settings.ClientCert)
	watch.Certificate("PREGRESSO_REGION_CA", settings.RegionCA)
	watch.Certificate("PREGRESSO_REGISTRY_CERT", settings.RegistryCert)
	watch.Database(w.db, readBacklog, readEndpoints)
	return watch
}

var (
	outboxMessages   = prometheus.NewDesc("pregresso_outbox_messages", "Notifications, by region and state.", []string{"region", "state"}, nil)
	sealsUnpublished = prometheus.NewDesc("pregresso_seals_unpublished", "Seals that no block list covers yet.", nil, nil)
	peopleUnreadable = prometheus.NewDesc("pregresso_people_unreadable", "People whom seals pass over, as their record cannot be read.", nil, nil)
	regionHasURL     = prometheus.NewDesc("pregresso_region_has_url", "Whether the region's address was imported.", []string{"region"}, nil)
)

// readBacklog reads the work that remains at each scrape, so a stuck worker cannot hide it.
func readBacklog(ctx context.Context, db *postgres.DB, gauge metrics.Gauge) error {
	deliveries, deliveriesErr := tally.Deliveries(ctx, db, "")
	unpublished, unpublishedErr := blocklist.Unpublished(ctx, db)
	unreadable, unreadableErr := unreadableRecords(ctx, db)
	if err := cmp.Or(deliveriesErr, unpublishedErr, unreadableErr); err != nil {
		return err
	}
	gauge(peopleUnreadable, float64(unreadable))
	gauge(sealsUnpublished, float64(unpublished))
	for _, region := range ident.Regions() {
		d := deliveries[region]
		gauge(outboxMessages, float64(d.Acknowledged), string(region), "acknowledged")
		gauge(outboxMessages, float64(d.Waiting), string(region), "waiting")
		gauge(outboxMessages, float64(d.Parked), string(region), "parked")
	}
	return nil
}

func readEndpoints(ctx context.Context, db *postgres.DB, gauge metrics.Gauge) error {
	endpoints, err := notify.Endpoints(ctx, db)
	for _, endpoint := range endpoints {
		var has float64
		if endpoint.URL != "" {
			has = 1
		}
		gauge(regionHasURL, has, string(endpoint.Region))
	}
	return err
}
