package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net/url"
	"os"
	"strings"
	"text/tabwriter"
	"time"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/saml"
	"pregresso/portal/internal/signin"
	"pregresso/shared/cli"
	"pregresso/shared/ident"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/secret"
)

type identityCommand struct {
	Keygen identityKeygenCommand `cmd:"" help:"Make the key and self-signed certificate that SPID and CIE ask of a public body."`
	Check  identityCheckCommand  `cmd:"" help:"Read the providers' metadata and the card authorities, and list when each certificate ends. Exits 1 if a source fails or an end is within 60 days."`
	Find   identityFindCommand   `cmd:"" help:"List a person's sign-ins in the register of SPID and CIE messages."`
	Show   identityShowCommand   `cmd:"" help:"Decrypt one entry of that register, and print it as JSON."`
}

type identityFindCommand struct {
	FiscalCode string `arg:"" help:"The person's fiscal code."`
}

func (c identityFindCommand) Run(ctx context.Context, core *cli.Core) error {
	id, err := ident.ParseFiscalCode(c.FiscalCode)
	if err != nil {
		return cli.BadSetting("<fiscal-code>", err)
	}
	return withSignInRegister(ctx, core, func(register *identity.Register) error {
		entries, err := register.Find(ctx, id)
		if err != nil {
			return err
		}
		if len(entries) == 0 {
			return errors.New("the register has no sign-in of this person")
		}
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		fmt.Fprintln(table, "TIME\tREQUEST ID\tMETHOD\tPROVIDER")
		for _, entry := range entries {
			fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", entry.RecordedAt.In(rome.Zone).Format(time.RFC3339), entry.RequestID, entry.Method, entry.Provider)
		}
		return table.Flush()
	})
}

type identityShowCommand struct {
	RequestID string `arg:"" help:"The AuthnRequest's ID, from the find command or from the provider's own register."`
}

func (c identityShowCommand) Run(ctx context.Context, core *cli.Core) error {
	return withSignInRegister(ctx, core, func(register *identity.Register) error {
		return register.Disclose(ctx, os.Stdout, c.RequestID)
	})
}

func withSignInRegister(ctx context.Context, core *cli.Core, read func(*identity.Register) error) error {
	return withSecrets(ctx, core, func(db *postgres.DB, ring secret.Ring) error { return read(identity.NewRegister(db, ring)) })
}

type identityKeygenCommand struct {
	Dir       string `arg:"" type:"path" help:"Folder for saml.key and saml.crt. Neither is ever overwritten."`
	EntityID  string `required:"" placeholder:"URL" help:"The portal's name in SAML, for good: usually its public URL."`
	Name      string `required:"" placeholder:"TEXT" help:"The body's full name, as in the index of public administrations (IPA)."`
	ShortName string `placeholder:"TEXT" help:"The name that providers show to people, of up to 64 characters. The full name when unset."`
	IPACode   string `name:"ipa-code" required:"" placeholder:"CODE" help:"The body's code in IPA."`
	Locality  string `required:"" placeholder:"TEXT" help:"The town of its seat."`
	Bits      int    `default:"3072" enum:"2048,3072,4096" help:"Size of the RSA key: ${enum}."`
	Days      int    `default:"730" help:"How long the certificate lasts."`
}

func (c identityKeygenCommand) Run() error {
	body := saml.Body{
		EntityID: c.EntityID, Name: strings.TrimSpace(c.Name), ShortName: strings.TrimSpace(cmp.Or(c.ShortName, c.Name)),
		IPACode: c.IPACode, Locality: strings.TrimSpace(c.Locality),
	}
	if err := body.Check(); err != nil {
		return err
	}
	if c.Days < 1 || c.Days > 3650 {
		return cli.BadSetting("--days", errors.New("must be from 1 to 3650"))
	}
	until := time.Now().AddDate(0, 0, c.Days)
	cert, key, err := saml.GenerateCredential(body, c.Bits, until)
	if err != nil {
		return err
	}

	certPath, keyPath, err := saml.SaveCredential(c.Dir, cert, key)
	if err != nil {
		return err
	}
	fmt.Printf("The certificate lasts until %s. Set:\nPREGRESSO_SAML_CERT=%s\nPREGRESSO_SAML_KEY=%s\n", rome.DateOf(until), certPath, keyPath)
	return nil
}

type identityCheckCommand struct {
	Identity signin.Settings `embed:""`
}

func (c *identityCheckCommand) Run(ctx context.Context, core *cli.Core) error {
	return withSecrets(ctx, core, func(db *postgres.DB, ring secret.Ring) error { return c.check(ctx, db, ring) })
}

func (c *identityCheckCommand) check(ctx context.Context, db *postgres.DB, ring secret.Ring) error {
	// Our own metadata is not served here, so it needs no address.
	opened, err := c.Identity.Open(ctx, db, ring, &url.URL{})
	if err != nil {
		return err
	}
	if len(opened.Methods()) == 0 {
		return cli.Missing("PREGRESSO_SPID_METADATA, PREGRESSO_CIE_METADATA or PREGRESSO_CNS_AUTHORITIES")
	}

	failures, near := opened.Refresh(ctx), 0
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "ENDS\tSTATE\tCERTIFICATE OF")
	for _, expiry := range opened.Expiries() {
		state := "ok"
		if expiry.Near() {
			state = "renew"
			near++
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", rome.DateOf(expiry.NotAfter), state, expiry.Of)
	}
	if near > 0 {
		failures = errors.Join(failures, fmt.Errorf("certificates near or past their end: %d", near))
	}
	return errors.Join(table.Flush(), failures)
}
