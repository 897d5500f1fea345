package main

import (
	"context"
	"errors"
	"fmt"

	"pregresso/shared/cli"
	"pregresso/shared/heartbeat"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

type onceCommand struct{ workSettings }

// Run takes each step even if the one before failed: a registry that is down must not stop delivery.
func (c *onceCommand) Run(ctx context.Context, core *cli.Core) error {
	w, err := c.open(ctx, core)
	if err != nil {
		return err
	}
	defer w.close()
	err = errors.Join(heartbeat.Leave(ctx, w.quick, heartbeat.Worker), w.seal(ctx), w.courier.DeliverOnce(ctx), w.publish(ctx))
	if ctx.Err() != nil {
		return errors.New("interrupted; the next run carries on from here")
	}
	if err != nil {
		return err
	}

	owed, owedErr := notify.Owed(ctx, w.db)
	unpublished, unpublishedErr := blocklist.Unpublished(ctx, w.db)
	overdue, overdueErr := overdueWindows(ctx, w.db) // One may have ended during the delivery.
	unreadable, unreadableErr := unreadableRecords(ctx, w.db)
	if err := errors.Join(owedErr, unpublishedErr, overdueErr, unreadableErr); err != nil {
		return err
	}
	if unreadable > 0 {
		return fmt.Errorf("work remains. "+unreadableAdvice, unreadable)
	}
	if owed+unpublished+overdue > 0 {
		return fmt.Errorf("work remains (windows to seal: %d, messages unacknowledged: %d, seals unpublished: %d): `worker status` says why",
			overdue, owed, unpublished)
	}
	fmt.Println("Nothing remains to seal, send or publish.")
	return nil
}
