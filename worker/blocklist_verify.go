package main

import (
	"context"
	"crypto/ed25519"
	"fmt"
	"os"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/blocklist"
)

type verifyCommand struct {
	Dir       string `arg:"" help:"The folder that holds manifest.json."`
	PublicKey string `required:"" placeholder:"FILE" help:"The publisher's public key, received apart from the files."`
	regionFilter
}

// Run needs no database and no secret.
func (c *verifyCommand) Run() error {
	regions, err := c.regions()
	if err != nil {
		return err
	}
	text, err := cli.ReadFile("--public-key", c.PublicKey)
	if err != nil {
		return err
	}
	key, err := blocklist.ParsePublicKey(text)
	if err != nil {
		return cli.BadSetting("--public-key", err)
	}
	manifest, err := blocklist.Verify(c.Dir, key, regions)
	if err != nil {
		return err
	}
	fmt.Printf("Verified %s.\n", describe(manifest))
	printDebts(manifest)
	return nil
}

func printDebts(m blocklist.Manifest) {
	for _, debt := range m.Unacknowledged {
		fmt.Printf("Published without waiting for %s %s (messages unacknowledged: %d).\n", debt.Region, debt.Name, debt.Messages)
	}
}

type publicKeyCommand struct {
	signingSettings
	Number uint32 `placeholder:"N" help:"Print the key that signed this version, from the database, instead of the one now configured."`
}

// Run prints PEM.
func (c *publicKeyCommand) Run(ctx context.Context, core *cli.Core) error {
	key, err := c.public(ctx, core)
	if err == nil {
		_, err = os.Stdout.Write(blocklist.PublicPEM(key))
	}
	return err
}

func (c *publicKeyCommand) public(ctx context.Context, core *cli.Core) (ed25519.PublicKey, error) {
	if c.Number == 0 {
		key, err := c.key(core)
		if err != nil {
			return nil, err
		}
		if err := c.doubt(ctx, core); err != nil {
			fmt.Fprintln(os.Stderr, "Warning: this may not be the key that the regions need.", err)
		}
		return key.Public().(ed25519.PublicKey), nil
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return nil, err
	}
	defer db.Close()
	version, err := blocklist.Load(ctx, db, int(c.Number))
	return version.PublicKey, err
}
