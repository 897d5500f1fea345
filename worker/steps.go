package main

import (
	"context"
	"crypto/ed25519"
	"errors"
	"log/slog"
	"slices"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

// workSettings are those of `run` and `once`.
type workSettings struct {
	clientSettings
	publishSettings
	notify.Policy
	people.Source
}

// steps are the worker's three jobs. Each reads what is due from the database, so any of them can
// fail, be skipped or run in several workers at once.
type steps struct {
	db       *postgres.DB // Seals and publications take as long as they take.
	quick    *postgres.DB // Delivery must notice a silent database.
	register *consent.Register
	courier  *notify.Courier
	key      ed25519.PrivateKey
	shelf    blocklist.Shelf
	held     []consent.Hold // As last logged.
}

// open checks every setting before anything is sealed.
func (s workSettings) open(ctx context.Context, core *cli.Core) (*steps, error) {
	ring, err := core.Ring()
	if err != nil {
		return nil, err
	}
	w := &steps{shelf: s.shelf()}
	if w.key, err = s.key(core); err != nil {
		return nil, err
	}
	if _, err := s.tls(); err != nil {
		return nil, err
	}
	if err := checkPolicy(s.Policy); err != nil {
		return nil, err
	}
	if err := w.shelf.Prepare(); err != nil {
		return nil, cli.BadSetting("PREGRESSO_BLOCKLIST_DIR", err)
	}

	if w.db, err = core.Open(ctx, postgres.Options{Connections: 6, IdleTimeout: s.idleTimeout()}); err != nil {
		return nil, err
	}
	w.quick, err = core.OpenUnchecked(ctx, postgres.Options{Connections: 6, StatementTimeout: 30 * time.Second, ByKey: true})
	if err != nil {
		return nil, errors.Join(err, w.db.Close())
	}
	registry, err := s.Registry(w.db, ring)
	if err == nil {
		err = cli.RequireWorkerAccount(ctx, w.db)
	}
	if err == nil {
		err = s.agree(ctx, core, w.db)
	}
	if err != nil {
		w.close()
		return nil, err
	}
	w.db.RequirePrimary()
	w.quick.RequirePrimary()
	w.register = consent.NewRegister(w.db, registry)
	w.courier = notify.NewCourier(w.quick, s.Policy, s.tls)
	return w, nil
}

func (w *steps) close() { _ = errors.Join(w.db.Close(), w.quick.Close()) }

func (w *steps) seal(ctx context.Context) error {
	seals, err := w.register.SealDue(ctx)
	for _, seal := range seals {
		slog.Info("sealed", "seal", seal.ID, "cause", seal.Cause, "period", seal.Period, "notifications", seal.Notifications)
	}
	if err != nil {
		return err
	}
	holds, err := w.register.Holds(ctx)
	if err != nil {
		return err
	}
	for _, hold := range holds {
		if hold.Ended && !slices.Contains(w.held, hold) {
			slog.Warn("a seal is held", "period", hold.Period, "reason", hold.String())
		}
	}
	w.held = holds
	return nil
}

func (w *steps) publish(ctx context.Context) error {
	manifest, err := blocklist.Publish(ctx, w.db, w.key)
	if manifest != nil {
		slog.Info("published the block list", "version", manifest.Version, "entries", manifest.Entries)
	}
	return errors.Join(err, w.shelf.Update(ctx, w.db))
}
