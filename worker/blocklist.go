package main

import (
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"os"
	"strings"

	"pregresso/shared/audit"
	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

type publishCommand struct {
	Force bool `help:"Do not wait for regions that have not acknowledged. The manifest names them and the access log records it."`
	publishSettings
	cli.Confirmation
}

// Run is for when a region stays down. Without --force it does only what a running worker would.
func (c *publishCommand) Run(ctx context.Context, core *cli.Core) error {
	ring, err := core.Ring()
	if err != nil {
		return err
	}
	key, err := c.key(core)
	if err != nil {
		return err
	}
	db, err := core.Open(ctx, postgres.Options{Connections: 2})
	if err != nil {
		return err
	}
	defer db.Close()
	if err := c.agree(ctx, core, db); err != nil {
		return err
	}

	var manifest *blocklist.Manifest
	if c.Force {
		if err := c.confirmForce(ctx, db); err != nil {
			return err
		}
		manifest, err = blocklist.Force(ctx, db, key, func(m blocklist.Manifest) error {
			return audit.New(db, ring).RecordCommand(ctx, forcedEntry(m))
		})
	} else {
		manifest, err = blocklist.Publish(ctx, db, key)
	}
	if err != nil {
		return err
	}
	if manifest != nil {
		fmt.Printf("Published %s, signed with key %s.\n", describe(*manifest), manifest.KeyID)
		printDebts(*manifest)
	}
	if err := c.shelf().Update(ctx, db); err != nil {
		return err
	}

	switch waiting, err := blocklist.Unpublished(ctx, db); {
	case err != nil:
		return err
	case waiting > 0:
		return errors.New("a seal still waits for its regions: see `worker status`, or add --force")
	case manifest == nil:
		fmt.Println("There is nothing new to publish.")
	}
	return nil
}

// confirmForce asks only if some region has yet to answer: otherwise --force changes nothing.
func (c *publishCommand) confirmForce(ctx context.Context, db *postgres.DB) error {
	regions, err := notify.Status(ctx, db)
	var owed []string
	for _, r := range regions {
		if messages := r.Waiting + r.Parked; messages > 0 {
			owed = append(owed, fmt.Sprintf("%s (%d)", r.Name, messages))
		}
	}
	if err != nil || len(owed) == 0 {
		return err
	}
	return c.Confirm(ctx, "The list will be published without waiting for these regions' messages: %s. A version cannot be withdrawn.",
		strings.Join(owed, ", "))
}

// forcedEntry is the access log's text. It fits an entry even with all 22 regions.
func forcedEntry(m blocklist.Manifest) string {
	text := fmt.Sprintf("worker blocklist publish --force: version %d", m.Version)
	separator := " without "
	for _, debt := range m.Unacknowledged {
		text += separator + string(debt.Region)
		separator = ", "
	}
	return text
}

type exportCommand struct {
	Dir    string `arg:"" help:"The folder to write to. It is created if need be."`
	Number uint32 `placeholder:"N" help:"Write this version instead of the newest."`
}

// Run needs no key: the signature is in the database.
func (c *exportCommand) Run(ctx context.Context, core *cli.Core) error {
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	version, err := blocklist.Load(ctx, db, int(c.Number))
	if err != nil {
		return err
	}
	if err := version.Export(ctx, db, c.Dir); err != nil {
		return err
	}
	fmt.Printf("Wrote %s to %s.\n", describe(version.Manifest), c.Dir)
	return nil
}

func describe(m blocklist.Manifest) string {
	return fmt.Sprintf("version %d of %s (entries: %d, added: %d, removed: %d)", m.Version, romeTime(m.PublishedAt), m.Entries, m.Added, m.Removed)
}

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
	if errors.Is(err, os.ErrNotExist) && manifest.Version > 0 && len(regions) != 1 {
		return fmt.Errorf("%w\nIf you have only one region's files, add --region with its code", err)
	} else if err != nil {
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
