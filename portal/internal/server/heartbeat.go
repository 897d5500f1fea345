package server

import (
	"context"
	"errors"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/heartbeat"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

const (
	// nobody is a well-formed fiscal code with a made-up name and place of birth.
	nobody ident.ID = "XXXXXX00A01Z999O"
	// registryInterval spares a live registry a question at every beat.
	registryInterval = 5 * time.Second
)

// keepHeartbeat says, until ctx ends, whenever this portal could record a decision.
func keepHeartbeat(ctx context.Context, db *postgres.DB, registry people.Registry) {
	t := trial{register: consent.NewRegister(db, registry), registry: registry}
	heartbeat.Keep(ctx, db, heartbeat.Portal, t.run)
}

// trial takes the steps of a decision, on the pool that decisions use, and records nothing.
type trial struct {
	register *consent.Register
	registry people.Registry
	asked    time.Time
	answer   error
}

func (t *trial) run(ctx context.Context) error {
	file, err := t.register.Brief(ctx, people.Person{ID: nobody})
	if err != nil {
		return err
	}
	// With no cover and nothing to revoke, the register can only refuse. It does wait for a
	// synchronous standby first, as for any decision.
	_, err = t.register.Record(ctx, file, consent.Request{Value: consent.Revoked, Via: consent.ViaCard})
	if !errors.Is(err, consent.ErrNoCover) && !errors.Is(err, consent.ErrClosed) {
		return err
	}
	// Nobody signs in while the registry is down, but only a period's last day is worth asking it for.
	if period, open := file.Calendar.Open(); !open || period.Closes.Sub(file.Calendar.Now) > 24*time.Hour {
		return nil
	}
	if time.Since(t.asked) >= registryInterval {
		_, t.answer = t.registry.Lookup(ctx, []ident.ID{nobody})
		t.asked = time.Now()
	}
	return t.answer
}
