package main

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"text/tabwriter"
	"time"

	"pregresso/portal/internal/doctor"
	"pregresso/shared/cli"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
)

type doctorCommand struct {
	JSON bool `name:"json" help:"Print the findings as JSON."`

	people.Mode
	NoticeDir    string `env:"PREGRESSO_NOTICE_DIR" placeholder:"DIR" help:"The legal notice, as it.txt, en.txt and so on. Unset, a text marked as a sample is shown."`
	TLSCert      string `env:"PREGRESSO_TLS_CERT" placeholder:"FILE" help:"A certificate to check."`
	SAMLCert     string `name:"saml-cert" env:"PREGRESSO_SAML_CERT" placeholder:"FILE" help:"A certificate to check."`
	CardsCert    string `name:"cns-tls-cert" env:"PREGRESSO_CNS_TLS_CERT" placeholder:"FILE" help:"A certificate to check."`
	RegistryCert string `env:"PREGRESSO_REGISTRY_CERT" placeholder:"FILE" help:"A certificate to check."`
	RegistryCA   string `env:"PREGRESSO_REGISTRY_CA" placeholder:"FILE" help:"Authorities to check."`
	ClientCert   string `env:"PREGRESSO_CLIENT_CERT" placeholder:"FILE" help:"The worker's certificate, to check."`
	RegionCA     string `env:"PREGRESSO_REGION_CA" placeholder:"FILE" help:"The regions' authorities, to check."`
}

func (c *doctorCommand) Run(ctx context.Context, core *cli.Core) error {
	db, err := core.OpenUnchecked(ctx, postgres.Options{Connections: 1, StatementTimeout: time.Minute})
	if err != nil {
		return err
	}
	defer db.Close()
	installation := doctor.Installation{
		DB: db, Registry: c.Mode, NoticeDir: c.NoticeDir,
		Certificates: map[string]string{
			"PREGRESSO_TLS_CERT": c.TLSCert, "PREGRESSO_SAML_CERT": c.SAMLCert, "PREGRESSO_CNS_TLS_CERT": c.CardsCert,
			"PREGRESSO_REGISTRY_CERT": c.RegistryCert, "PREGRESSO_CLIENT_CERT": c.ClientCert,
		},
		Authorities: map[string]string{"PREGRESSO_REGISTRY_CA": c.RegistryCA, "PREGRESSO_REGION_CA": c.RegionCA},
	}
	if installation.Ring, installation.SecretFault = core.Ring(); installation.SecretFault == nil {
		installation.SecretFault = core.CheckSecret(ctx, db)
	}
	// An entry under a new secret would put that in use, and an examination must change nothing.
	var known bool
	if installation.SecretFault == nil {
		err = db.GetContext(ctx, &known, `SELECT EXISTS (SELECT FROM secrets WHERE key_id = $1)`, installation.Ring.IDs()[0])
	}
	if err == nil && known && db.Ready(ctx) == nil {
		if err := core.Record(ctx, db); err != nil {
			return err
		}
	}
	return c.report(installation.Examine(ctx))
}

func (c *doctorCommand) report(findings []doctor.Finding) (err error) {
	counts := map[doctor.Level]int{}
	for _, finding := range findings {
		counts[finding.Level]++
	}
	if c.JSON {
		err = json.NewEncoder(os.Stdout).Encode(map[string]any{"healthy": counts[doctor.Danger] == 0, "findings": findings})
	} else {
		table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
		for _, finding := range findings {
			fmt.Fprintf(table, "%s\t%s\t%s\n", finding.Level, finding.Check, finding.Found)
			if finding.Remedy != "" {
				fmt.Fprintf(table, "\t\tTo do: %s\n", finding.Remedy)
			}
		}
		fmt.Fprintf(table, "\nDangers: %d. Warnings: %d.\n", counts[doctor.Danger], counts[doctor.Warning])
		err = table.Flush()
	}
	if err == nil && counts[doctor.Danger] > 0 {
		return cli.ErrReported
	}
	return err
}
