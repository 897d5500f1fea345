package cli

import (
	"context"
	"fmt"
	"strings"

	"github.com/alecthomas/kong"

	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// Core is the settings of both programs. Each is checked when a command first needs it.
type Core struct {
	DatabaseURL string           `env:"PREGRESSO_DATABASE_URL" placeholder:"URL" help:"PostgreSQL URL."`
	Secret      string           `env:"PREGRESSO_SECRET" placeholder:"HEX" help:"At least 32 random bytes in hex. Every key derives from it."`
	OldSecrets  string           `env:"PREGRESSO_OLD_SECRETS" placeholder:"HEX,..." help:"Earlier secrets, used only to read."`
	Version     kong.VersionFlag `help:"Print the version."`

	chosen *chosen
	keyed  bool // The command has asked for the secrets.
}

// unreachable marks a database that did not answer at start-up.
type unreachable struct{ error }

// OpenUnchecked connects to a database whose schema may be old or absent.
func (c *Core) OpenUnchecked(ctx context.Context, options postgres.Options) (*postgres.DB, error) {
	const name = "PREGRESSO_DATABASE_URL"
	if c.DatabaseURL == "" {
		return nil, Missing(name)
	}
	db, err := postgres.Open(c.DatabaseURL, options)
	if err != nil {
		return nil, BadSetting(name, err)
	}
	if err := db.CheckSessions(ctx); err != nil {
		_ = db.Close()
		return nil, BadSetting(name, err)
	}
	if err := db.PingContext(ctx); err != nil {
		_ = db.Close()
		return nil, unreachable{fmt.Errorf("cannot reach the database of %s: %w", name, err)}
	}
	return db, nil
}

// Open connects to the database, checks its schema and the secret, and records the command in the access log.
func (c *Core) Open(ctx context.Context, options postgres.Options) (*postgres.DB, error) {
	db, err := c.OpenUnchecked(ctx, options)
	if err != nil {
		return nil, err
	}
	if err = db.CheckSchema(ctx); err == nil {
		err = c.Record(ctx, db)
	}
	if err != nil {
		_ = db.Close()
		return nil, err
	}
	return db, nil
}

// Ring reads the secrets.
func (c *Core) Ring() (secret.Ring, error) {
	if c.Secret == "" {
		return nil, Missing("PREGRESSO_SECRET")
	}
	current, err := secret.Parse(c.Secret)
	if err != nil {
		return nil, BadSetting("PREGRESSO_SECRET", err)
	}
	c.keyed = true
	ring := secret.Ring{current}
	for text := range strings.FieldsSeq(strings.ReplaceAll(c.OldSecrets, ",", " ")) {
		old, err := secret.Parse(text)
		if err != nil {
			return nil, BadSetting("PREGRESSO_OLD_SECRETS", err)
		}
		ring = append(ring, old)
	}
	return ring, nil
}
