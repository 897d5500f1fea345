package main

import (
	"context"
	"log/slog"
	"time"

	"github.com/robfig/cron/v3"

	"pregresso/shared/cli"
	"pregresso/shared/heartbeat"
	"pregresso/shared/metrics"
)

type runCommand struct {
	workSettings
	metrics.Settings
	Schedule string `env:"PREGRESSO_SCHEDULE" default:"@every 5s" help:"When to look for work: '@every 1m', or five cron fields in UTC."`
}

// Run works until ctx ends, then lets the calls in flight finish.
func (c *runCommand) Run(ctx context.Context, core *cli.Core) error {
	schedule, err := parseSchedule(c.Schedule)
	if err != nil {
		return cli.BadSetting("PREGRESSO_SCHEDULE", err)
	}
	w, err := c.open(ctx, core)
	if err != nil {
		return err
	}
	defer w.close()
	expiring, err := retentionJobs(core, w.db, c.Source)
	if err != nil {
		return err
	}
	watch := watchWorker(w, c.workSettings)
	stopMetrics, err := watch.Serve(ctx, c.Settings)
	if err != nil {
		return err
	}
	defer stopMetrics()

	// A tick passes over a step that an earlier tick is still in, so a long one holds up no other.
	seal, deliver, publish := job(ctx, watch, "seal", w.seal), job(ctx, watch, "deliver", w.courier.Deliver), job(ctx, watch, "publish", w.publish)
	// UTC, because an hour of Rome time is skipped in March and repeated in October.
	clock := cron.New(cron.WithLocation(time.UTC), cron.WithLogger(cronLog{}))
	clock.Schedule(&startingNow{Schedule: schedule}, cron.FuncJob(func() {
		seal.Run()
		deliver.Run()
		publish.Run()
	}))
	scheduleRetention(ctx, clock, watch, expiring)

	slog.Info("worker started", "version", cli.Version, "schedule", c.Schedule)
	clock.Start()
	heartbeat.Keep(ctx, w.quick, heartbeat.Worker, nil)
	<-clock.Stop().Done()
	slog.Info("worker stopped")
	return nil
}

// job runs one step at most once at a time, and logs its failure: the next tick tries again.
func job(ctx context.Context, watch *metrics.Registry, name string, step func(context.Context) error) cron.Job {
	step = watch.Job(name, step)
	// Recover goes inside, since a panic that crossed SkipIfStillRunning would skip the job for ever.
	return cron.NewChain(cron.SkipIfStillRunning(cronLog{}), cron.Recover(cronLog{})).Then(cron.FuncJob(func() {
		if err := step(ctx); err != nil && ctx.Err() == nil {
			slog.Error("a step failed and will be tried again", "step", name, "error", err)
		}
	}))
}

// cronLog reports panics, and not each tick.
type cronLog struct{}

func (cronLog) Info(string, ...any) {}

func (cronLog) Error(err error, message string, attrs ...any) {
	slog.Error(message, append(attrs, "error", err)...)
}
