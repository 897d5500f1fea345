package main

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
	"pregresso/worker/internal/blocklist"
)

// record is the key as the database knows it: its public half, or nothing if it derives from the
// secret, which has a check of its own.
func (s signingSettings) record(core *cli.Core) ([]byte, error) {
	key, err := s.key(core)
	if err != nil || s.SigningKey == "" {
		return []byte{}, err
	}
	return key.Public().(ed25519.PublicKey), nil
}

// agree keeps a program from signing with a key that the regions do not have. The first key of its
// own that a worker brings is recorded, and only `blocklist adopt-key` replaces it.
func (s signingSettings) agree(ctx context.Context, core *cli.Core, db *postgres.DB) error {
	ring, ringErr := core.Ring()
	mine, err := s.record(core)
	if err := errors.Join(ringErr, err); err != nil {
		return err
	}
	err = db.Require(ctx, "signing key", func(ctx context.Context, q postgres.Querier) error {
		return checkKey(ctx, q, ring, mine)
	})
	if err != nil {
		return err
	}
	var due bool
	err = db.GetContext(ctx, &due, `SELECT signing_key IS DISTINCT FROM $1 AND NOT pg_is_in_recovery() FROM installation`, mine)
	if err == nil && due {
		_, err = db.ExecContext(ctx, `UPDATE installation SET signing_key = $1 WHERE coalesce(signing_key, '') = ''`, mine)
	}
	return err
}

func checkKey(ctx context.Context, q postgres.Querier, ring secret.Ring, mine []byte) error {
	// With nothing recorded, the newest list shows which key the regions have.
	var inUse []byte
	err := q.GetContext(ctx, &inUse, `SELECT coalesce(signing_key,
			(SELECT public_key FROM blocklist_versions ORDER BY version DESC LIMIT 1)) FROM installation`)
	if err != nil || len(inUse) == 0 || bytes.Equal(inUse, mine) || derives(ring, inUse) {
		return err
	}
	advice := "no region could verify this one. Set the key that the other workers have, or change it for all with `worker blocklist adopt-key`"
	if len(mine) == 0 {
		advice = "none is set here. Run this with the workers' settings"
	}
	return cli.BadSetting("PREGRESSO_SIGNING_KEY", errors.New("the block list is signed with another key, and "+advice))
}

// doubt says why the workers would not sign with the key that is set here. A key can be prepared
// with no database at hand, so one that does not answer raises no doubt.
func (s signingSettings) doubt(ctx context.Context, core *cli.Core) error {
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	mine, err := s.record(core)
	if err != nil {
		return err
	}
	db, err := core.OpenUnchecked(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return nil
	}
	defer db.Close()
	if db.CheckSchema(ctx) != nil {
		return nil // It has recorded no key yet.
	}
	ring, _ := core.Ring() // A key of its own needs no secret.
	if err := checkKey(ctx, db, ring, mine); err != nil || s.SigningKey != "" {
		return err
	}
	return core.CheckSecret(ctx, db)
}

func derives(ring secret.Ring, public ed25519.PublicKey) bool {
	return slices.ContainsFunc(ring, func(s secret.Secret) bool { return public.Equal(blocklist.DeriveKey(secret.Ring{s}).Public()) })
}

type adoptKeyCommand struct {
	signingSettings
	FromSecret bool `help:"Go back to the key that derives from the secret, with no PREGRESSO_SIGNING_KEY."`
}

// Run can be taken back, by running it with the earlier key.
func (c *adoptKeyCommand) Run(ctx context.Context, core *cli.Core) error {
	// An administrator's shell usually lacks the key, so its absence alone must not choose one.
	if c.FromSecret != (c.SigningKey == "") {
		return cli.BadSetting("PREGRESSO_SIGNING_KEY", errors.New("set it to the new key, or leave it unset and add --from-secret"))
	}
	key, err := c.key(core)
	if err != nil {
		return err
	}
	mine, err := c.record(core)
	if err != nil {
		return err
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	if _, err := db.ExecContext(ctx, `UPDATE installation SET signing_key = $1`, mine); err != nil {
		return fmt.Errorf("record the key: %w", err)
	}
	fmt.Println("Restart every worker with this key. The regions need its public half for the next version:")
	_, err = os.Stdout.Write(blocklist.PublicPEM(key.Public().(ed25519.PublicKey)))
	return err
}
