package office

import "pregresso/shared/imports"

var officeRisks = []imports.Risk{
	{What: "offices that are closed", Limit: imports.Limit{Spared: 5, Percent: 20},
		Hit:   `SELECT was.region FROM was JOIN offices o USING (code) WHERE was.listed AND NOT o.listed`,
		Among: `SELECT region FROM was WHERE listed`},
	{What: "offices that change their region or kind, and so whom they serve", Limit: imports.Limit{Spared: 5, Percent: 20},
		Hit:   `SELECT was.region FROM was JOIN offices o USING (code) WHERE (was.region, was.kind) <> (o.region, o.kind)`,
		Among: `SELECT region FROM was`},
}

const listedProfiles = `SELECT coalesce(o.region, was.region, '') FROM was LEFT JOIN offices o ON o.code = office_code WHERE was.listed`

var operatorRisks = []imports.Risk{
	{What: "profiles of staff that are withdrawn", Limit: imports.Limit{Spared: 10, Percent: 20},
		Hit:   listedProfiles + ` AND was.id IN (SELECT id FROM operators WHERE NOT listed)`,
		Among: listedProfiles},
	// An extract of the registry has fiscal codes and ASLs too, and would let everyone decide for everyone.
	{What: "people in the registry who become staff", Limit: imports.Limit{Spared: 200, Percent: 5},
		Hit:   `SELECT region FROM people WHERE id IN (SELECT fiscal_code FROM operators WHERE listed EXCEPT SELECT fiscal_code FROM was)`,
		Among: `SELECT region FROM people`},
}
