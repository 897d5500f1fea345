package people

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lib/pq"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
)

// The kinds of registry.
const (
	KindFile = "file"
	KindLive = "live"
)

// Choice is the registry that the database records for every program.
type Choice struct {
	Kind         string         // Empty until people are imported, or a program starts with a live registry.
	URLs         pq.StringArray // A live registry can have several addresses.
	AwaitsImport bool           `db:"awaits_import"` // Nothing was imported since the switch to the file.
}

// Chosen reads which registry is in use.
func Chosen(ctx context.Context, q postgres.Querier) (choice Choice, err error) {
	if err := q.GetContext(ctx, &choice, `SELECT kind, urls, awaits_import FROM registry_in_use`); err != nil {
		return Choice{}, fmt.Errorf("read which registry is in use: %w", err)
	}
	return choice, nil
}

func (c Choice) String() string {
	switch {
	case c.Kind == "":
		return "no registry yet"
	case c.Kind == KindFile:
		return "the imported file"
	case len(c.URLs) == 0:
		return "a live registry"
	}
	return "the live registry at " + strings.Join(c.URLs, " or ")
}

// ParseChoice reads the word "file", or the addresses of one live registry.
func ParseChoice(words []string) (Choice, error) {
	if slices.Equal(words, []string{KindFile}) {
		return Choice{Kind: KindFile, URLs: pq.StringArray{}}, nil
	}
	choice := Choice{Kind: KindLive}
	for _, word := range words {
		if _, err := parseAddress(word); err != nil {
			return Choice{}, fmt.Errorf(`not the word "file" alone, and %w`, err)
		}
		choice.URLs = append(choice.URLs, Mode{word}.address())
	}
	return choice, nil
}

// Choose switches every program to a registry. Those set for another fail within [postgres.Recheck].
func Choose(ctx context.Context, db *postgres.DB, choice Choice) error {
	_, err := db.ExecContext(ctx, `UPDATE installation SET registry = $1, registry_urls = $2,
		switched_at = CASE WHEN (SELECT kind FROM registry_in_use) = $1 THEN switched_at ELSE clock_timestamp() END`, choice.Kind, choice.URLs)
	if err != nil {
		return fmt.Errorf("switch the registry: %w", err)
	}
	return nil
}

// CheckImport fails if no program would read an imported file.
func CheckImport(ctx context.Context, q postgres.Querier) error {
	choice, err := Chosen(ctx, q)
	if err != nil {
		return err
	}
	return choice.Admits(Mode{})
}

// Admits fails if a program with this setting would ask another registry.
func (c Choice) Admits(m Mode) error {
	const remedy = "Give every program the same setting, or switch them all with `portal registry use`"
	switch {
	case !m.IsLive() && c.Kind == KindLive:
		return cli.BadSetting(urlSetting, fmt.Errorf("not set, but this installation uses %s. %s", c, remedy))
	case m.IsLive() && (c.Kind == KindFile || len(c.URLs) > 0 && !slices.Contains(c.URLs, m.address())):
		return cli.BadSetting(urlSetting, fmt.Errorf("set to %s, but this installation uses %s. %s", m.address(), c, remedy))
	}
	return nil
}

// agree checks a program's setting. The first to offer a live registry's address has it recorded.
func (m Mode) agree(ctx context.Context, q postgres.Querier, offer bool) error {
	choice, err := Chosen(ctx, q)
	if err == nil && offer && m.IsLive() && choice.Kind != KindFile && len(choice.URLs) == 0 {
		if _, err := q.ExecContext(ctx, `SELECT offer_registry($1)`, m.address()); err != nil {
			return fmt.Errorf("record the registry in use: %w", err)
		}
		choice, err = Chosen(ctx, q)
	}
	if err == nil {
		err = choice.Admits(m)
	}
	if err == nil && choice.AwaitsImport {
		return errors.New("no people were imported since the switch to the file: run `portal import people`")
	}
	return err
}

func (m Mode) address() string { return strings.TrimRight(m.RegistryURL, "/") }
