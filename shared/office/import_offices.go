package office

import (
	"context"
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/tabular"
)

const maxName = 200

var (
	codeShape = regexp.MustCompile(`^[A-Z0-9]{1,20}$`)
	digits    = regexp.MustCompile(`^[0-9]+$`)

	activeColumn = tabular.Column{Name: "active", Aliases: []string{"Attivo", "Attiva", "Abilitato", "enabled"}}
	officeNames  = []string{"Codice ASL", "Cod ASL", "Codice azienda", "Codice azienda sanitaria locale", "Codice azienda sanitaria", "Cod azienda",
		"Codice USL", "Codice AUSL", "Codice ufficio", "Codice sportello", "office_code"}
)

// OfficesFile is a list of offices. As a full list, it speaks only for the regions that it names.
var OfficesFile = imports.Kind{
	Name: "offices",
	Columns: append([]tabular.Column{
		{Name: "code", Aliases: append([]string{"Codice"}, officeNames...), Required: true},
		{Name: "name", Aliases: []string{"Denominazione", "Nome", "Descrizione", "Denominazione ASL", "Denominazione azienda", "Nome ufficio",
			"Denominazione azienda sanitaria locale", "Denominazione azienda sanitaria", "Descrizione ASL", "Descrizione azienda", "Nome ASL"}, Required: true},
		{Name: "region", Aliases: tabular.RegionHeadings, Several: true, Required: true},
		{Name: "kind", Aliases: []string{"Tipo", "Tipologia", "Tipo ufficio", "type"}},
		activeColumn,
		yearColumn,
	}, contactColumns...),
	Staged: `code text COLLATE "C", name text, region text, kind text, guessed boolean, listed boolean, year integer,
		address text, hours text, phone text, url text`,
	Key:     []string{"code"},
	Parse:   parseOffice,
	Combine: keepLastYear,
	Census:  `SELECT region, CASE WHEN listed THEN '' ELSE 'not active' END FROM staged`,
	// Two regions may choose one code, and the first one's staff would then serve the second one's people.
	Checks: []imports.Check{{Column: "code", Query: `SELECT line, 'an office of another region has this code, and staff: choose another, or first import them as not active'
		FROM staged s JOIN offices o USING (code) WHERE o.region <> s.region
		AND code IN (SELECT office_code FROM operators WHERE listed)`}},
	Merge:   imports.Weighed("offices", mergeOffices, officeRisks...),
	Retired: "unlisted (only in the file's regions)",
}

func parseOffice(row *tabular.Row) []any {
	region, name := row.Region("region"), row.Required("name")
	if utf8.RuneCountInString(name) > maxName {
		row.Fail("name", errors.New("the name is longer than 200 characters"))
	}
	kind, guessed := parseKind(row, name, region)
	code, err := ParseCode(row.Code("code", 0), region)
	row.Fail("code", err)
	if named := codeRegion(code); kind == ASL && region != "" && named != "" && named != region {
		row.Fail("code", errors.New("an ASL's code begins with its region's, and this one begins with another's"))
	}
	return append([]any{code, name, region, kind, guessed, row.Bool("active", true), parseYear(row)}, parseContact(row)...)
}

func parseKind(row *tabular.Row, name string, region ident.Region) (kind Kind, guessed bool) {
	switch ident.Fold(row.Text("kind")) {
	case "":
		if region == ident.SASN || strings.HasPrefix(ident.Fold(name), "USMAF") || strings.HasPrefix(ident.Fold(name), "SASN") {
			return USMAF, true
		}
		return ASL, true
	case "USMAFSASN", "USMAF", "SASN":
		return USMAF, false
	case "ASL", "AUSL", "USL", "ULSS", "AULSS", "ATS", "ASST", "ASP", "AST", "ASU":
		if region == ident.SASN {
			row.Fail("kind", errors.New("SASN has no ASL"))
		}
	default:
		row.Fail("kind", errors.New("write ASL or USMAF-SASN"))
	}
	return ASL, false
}

// ParseCode reads an office's code. An ASL's is its region's three digits and three of its own: a
// number gets back its leading zeros, or with three digits at most, the region that it lacks.
func ParseCode(input string, region ident.Region) (string, error) {
	code := ident.Clean(input)
	switch {
	case code == "":
		return "", errors.New("the office's code is missing")
	case !codeShape.MatchString(code):
		return "", errors.New("an office's code has up to 20 letters and digits")
	case !digits.MatchString(code) || len(code) >= 6:
		return code, nil
	case len(code) > 3:
		return ("00" + code)[len(code)-4:], nil
	case region == "":
		return "", errors.New("a code of three digits needs its region")
	}
	return string(region) + ("00" + code)[len(code)-1:], nil
}

// codeRegion is the region that a six-digit code begins with, if any.
func codeRegion(code string) ident.Region {
	if len(code) != 6 || !digits.MatchString(code) {
		return ""
	}
	region, _ := ident.ParseRegion(code[:3]) // Empty when it is none.
	return region
}

func mergeOffices(ctx context.Context, tx *sqlx.Tx, file imports.File) (counts imports.Counts, err error) {
	// What an earlier file stated beats what this one leaves us to guess.
	_, err = tx.ExecContext(ctx, `UPDATE staged s SET kind = o.kind FROM offices o WHERE s.guessed AND o.code = s.code AND o.region = s.region`)
	if err != nil {
		return counts, err
	}
	for _, column := range contactColumns {
		if !file.Has(column.Name) {
			keep := `UPDATE staged s SET ` + column.Name + ` = o.` + column.Name + ` FROM offices o WHERE o.code = s.code AND o.region = s.region`
			if _, err := tx.ExecContext(ctx, keep); err != nil {
				return counts, err
			}
		}
	}
	err = tx.GetContext(ctx, &counts, `
		WITH added AS (
			INSERT INTO offices (code, name, kind, region, listed, address, hours, phone, url)
			SELECT code, name, kind, region, listed, address, hours, phone, url FROM staged
			ON CONFLICT DO NOTHING RETURNING 1
		), changed AS (
			UPDATE offices o SET name = s.name, kind = s.kind, region = s.region, listed = s.listed,
				address = s.address, hours = s.hours, phone = s.phone, url = s.url FROM staged s
			WHERE o.code = s.code AND (o.name, o.kind, o.region, o.listed, o.address, o.hours, o.phone, o.url)
				<> (s.name, s.kind, s.region, s.listed, s.address, s.hours, s.phone, s.url) RETURNING 1
		), retired AS (
			UPDATE offices SET listed = false
			WHERE $1 AND listed AND region IN (SELECT region FROM staged)
				AND code NOT IN (SELECT code FROM staged UNION SELECT code FROM skipped) RETURNING 1
		)
		SELECT (SELECT count(*) FROM added) added, (SELECT count(*) FROM changed) changed, (SELECT count(*) FROM retired) retired`,
		file.Replace)
	return counts, err
}
