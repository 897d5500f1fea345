// Package doctor examines an installation, and says what to do about whatever it finds.
package doctor

import (
	"context"
	"fmt"

	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/secret"
)

// Level is how much a finding matters.
type Level string

// The levels.
const (
	OK      Level = "ok"
	Warning Level = "warning"
	Danger  Level = "danger" // To a receipt, or to the closing of a period.
)

// Finding is the result of one check.
type Finding struct {
	Check  string `json:"check"`
	Level  Level  `json:"level"`
	Found  string `json:"found"`
	Remedy string `json:"remedy,omitempty"`
}

func fine(format string, args ...any) Finding {
	return Finding{Level: OK, Found: fmt.Sprintf(format, args...)}
}

func (l Level) found(format string, args ...any) Finding {
	return Finding{Level: l, Found: fmt.Sprintf(format, args...)}
}

func (f Finding) so(remedy string) Finding {
	f.Remedy = remedy
	return f
}

// Installation is a database, and the settings of the host that examines it.
type Installation struct {
	DB *postgres.DB
	// Ring is empty, or is not the database's, if SecretFault says so.
	Ring        secret.Ring
	SecretFault error
	Registry    people.Mode
	NoticeDir   string
	// Certificates and Authorities map settings to the files that they name.
	Certificates, Authorities map[string]string
}

type check struct {
	name string
	run  func(Installation, context.Context) (Finding, error)
}

var (
	anySchema = []check{
		{"fsync", Installation.fsync}, {"synchronous_commit", Installation.synchronousCommit}, {"standbys", Installation.standbys},
		{"clock", Installation.clock}, {"certificates", Installation.certificates}, {"schema", Installation.schema},
	}
	currentSchema = []check{
		{"secret", Installation.secret}, {"roles", Installation.roles}, {"notice", Installation.notice},
		{"registry", Installation.registry}, {"import", Installation.lastImport}, {"regions", Installation.regions},
		{"portal", Installation.portal}, {"worker", Installation.worker}, {"hold", Installation.hold}, {"messages", Installation.messages},
		{"records", Installation.records}, {"joins", Installation.joins},
	}
)

// Examine runs every check that the schema allows. One that fails becomes a finding itself.
func (in Installation) Examine(ctx context.Context) []Finding {
	findings := in.run(ctx, anySchema)
	if in.DB.CheckSchema(ctx) != nil {
		return findings
	}
	return append(findings, in.run(ctx, currentSchema)...)
}

func (in Installation) run(ctx context.Context, checks []check) (findings []Finding) {
	for _, c := range checks {
		finding, err := c.run(in, ctx)
		if refusal, denied := postgres.Denied(err); denied {
			finding = Warning.found("Not checked: %s.", refusal.Message).so("Use an administrator's database account. If this is one, run `portal migrate`.")
		} else if err != nil {
			finding = Danger.found("Not checked: %s.", postgres.Scrub(err)).so("Mend that, and run `portal doctor` again.")
		}
		finding.Check = c.name
		findings = append(findings, finding)
	}
	return findings
}
