package office

import (
	"context"
	"fmt"
	"unicode/utf8"

	"pregresso/shared/ident"
	"pregresso/shared/tabular"
)

// Counter is an active office, and how to reach it. The details are free text from a file, and may be empty.
type Counter struct {
	Name                       string
	Kind                       Kind
	Address, Hours, Phone, URL string
}

// Counters lists the active offices on a region's list, ASLs first. SASN has every USMAF-SASN
// office, on whichever list.
func (d *Directory) Counters(ctx context.Context, region ident.Region) ([]Counter, error) {
	var counters []Counter
	err := d.db.SelectContext(ctx, &counters, `SELECT name, kind, address, hours, phone, url FROM offices
		WHERE listed AND NOT disabled AND (region = $1 OR $2 AND kind = 'USMAF-SASN')
		ORDER BY kind, lower(name), code`, region, region == ident.SASN)
	if err != nil {
		return nil, fmt.Errorf("list counters: %w", err)
	}
	return counters, nil
}

const maxDetail = 500

var contactColumns = []tabular.Column{
	{Name: "address", Aliases: []string{"Indirizzo"}},
	{Name: "hours", Aliases: []string{"Orari", "Orario", "Orari di apertura", "Orario di apertura", "opening_hours"}},
	{Name: "phone", Aliases: []string{"Telefono", "Tel", "telephone"}},
	{Name: "url", Aliases: []string{"Sito web", "Sito", "Sito internet", "website"}},
}

// parseContact returns a row's values in the order of contactColumns.
func parseContact(row *tabular.Row) (values []any) {
	for _, column := range contactColumns {
		text := row.Text(column.Name)
		if utf8.RuneCountInString(text) > maxDetail {
			row.Fail(column.Name, fmt.Errorf("the text is longer than %d characters", maxDetail))
		}
		values = append(values, text)
	}
	return values
}
