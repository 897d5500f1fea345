package office

import (
	"context"
	"errors"
	"slices"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/tabular"
)

// OperatorsFile is a list of staff, one row for each profile. As a full list, it speaks only for the
// roles and regions that it names: one region's operators leave the others, and the monitors, alone.
var OperatorsFile = imports.Kind{
	Name: "operators",
	Columns: []tabular.Column{
		{Name: "fiscal_code", Aliases: []string{"Codice fiscale", "CF", "Cod fiscale", "Codice fiscale operatore", "id"}, Required: true},
		{Name: "office", Aliases: append([]string{"Ufficio", "ASL", "Sportello"}, officeNames...)},
		{Name: "role", Aliases: []string{"Ruolo", "Profilo"}},
		{Name: "region", Aliases: tabular.RegionHeadings, Several: true},
		activeColumn,
	},
	Staged: `fiscal_code text COLLATE "C", role text, scope text COLLATE "C", listed boolean`,
	Key:    []string{"fiscal_code", "role", "scope"},
	Parse:  parseOperator,
	Checks: []imports.Check{{Column: "office", Query: `SELECT line, 'no office has this code: import the offices first'
		FROM staged WHERE role = 'operator' AND scope NOT IN (SELECT code FROM offices)`}},
	Merge: imports.Weighed("operators", mergeOperators, operatorRisks...),
	Census: `SELECT coalesce(o.region, nullif(scope, 'national'), ''), CASE WHEN NOT s.listed THEN 'not active' WHEN role = 'monitor' THEN 'monitoring' ELSE '' END
		FROM staged s LEFT JOIN offices o ON role = 'operator' AND o.code = scope`,
	Retired: "unlisted (only in the file's roles and regions)",
}

var roles = map[string]Role{
	"": Operator, "OPERATOR": Operator, "OPERATORE": Operator, "OPERATRICE": Operator, "OAM": Operator, "SPORTELLO": Operator,
	"MONITOR": Monitor, "MONITORAGGIO": Monitor,
}

func parseOperator(row *tabular.Row) []any {
	person, role, scope := row.FiscalCode("fiscal_code"), roles[ident.Fold(row.Text("role"))], ""
	switch role {
	case Operator:
		scope = operatorScope(row)
	case Monitor:
		scope = monitorScope(row)
	default:
		row.Fail("role", errors.New("write operator or monitor"))
	}
	return []any{person, role, scope, row.Bool("active", true)}
}

func operatorScope(row *tabular.Row) string {
	var region ident.Region
	if row.Text("region") != "" {
		region = row.Region("region")
	}
	code, err := ParseCode(row.Code("office", 0), region)
	row.Fail("office", err)
	// In a full list, this one slip would unlist all the other region's operators.
	if named := codeRegion(code); region != "" && named != "" && named != ident.SASN && named != region {
		row.Fail("office", errors.New("the office's code begins with another region's than the row names"))
	}
	return code
}

// monitorScope wants the widest right spelled out: an empty cell must not grant it.
func monitorScope(row *tabular.Row) string {
	switch text := ident.Fold(row.Text("region")); {
	case text == "":
		row.Fail("region", errors.New(`a monitor needs a region, or the word "national"`))
		return ""
	case slices.Contains([]string{"NATIONAL", "NAZIONALE", "ITALIA", "ITALY", "ALL", "TUTTE"}, text):
		return national
	}
	return string(row.Region("region"))
}

func mergeOperators(ctx context.Context, tx *sqlx.Tx, file imports.File) (counts imports.Counts, err error) {
	err = tx.GetContext(ctx, &counts, `
		WITH stored AS (
			SELECT p.id, fiscal_code, role, coalesce(office_code, p.region, 'national') AS scope, p.listed,
			       coalesce(o.region, p.region, 'national') AS area
			FROM operators p LEFT JOIN offices o ON o.code = office_code
		), added AS (
			-- Someone wholly disabled stays so, even at an office that is new to them.
			INSERT INTO operators (fiscal_code, role, office_code, region, listed, disabled)
			SELECT fiscal_code, role, CASE role WHEN 'operator' THEN scope END,
			       CASE role WHEN 'monitor' THEN nullif(scope, 'national') END, s.listed,
			       coalesce((SELECT bool_and(disabled) FROM operators p WHERE p.fiscal_code = s.fiscal_code), false)
			FROM staged s LEFT JOIN stored USING (fiscal_code, role, scope) WHERE id IS NULL ORDER BY line RETURNING 1
		), changed AS (
			UPDATE operators p SET listed = s.listed FROM staged s JOIN stored USING (fiscal_code, role, scope)
			WHERE p.id = stored.id AND p.listed <> s.listed RETURNING 1
		), retired AS (
			UPDATE operators SET listed = false WHERE $1 AND id IN (
				SELECT id FROM stored WHERE listed
				AND (role, area) IN (SELECT role, coalesce(o.region, scope) FROM staged LEFT JOIN offices o ON role = 'operator' AND o.code = scope)
				AND NOT EXISTS (SELECT FROM staged s WHERE (s.fiscal_code, s.role, s.scope) = (stored.fiscal_code, stored.role, stored.scope))
				-- A skipped row may be faulty in the very cell that tells the person's profiles apart.
				AND fiscal_code NOT IN (SELECT fiscal_code FROM skipped)) RETURNING 1
		)
		SELECT (SELECT count(*) FROM added) added, (SELECT count(*) FROM changed) changed, (SELECT count(*) FROM retired) retired`,
		file.Replace)
	return counts, err
}
