package people

import "pregresso/shared/imports"

var (
	// In the whole country, some 2,000 people die and 1,000 change region on an ordinary day.
	rare = imports.Limit{Spared: 50, Percent: 5, Most: 100_000}
	// A card lasts six years, so a year renews a sixth of them.
	renewals = imports.Limit{Spared: 50, Percent: 20}
)

// risks are weighed before anything is written, on the temporary tables "changes", "missing" and
// "renamed". Giving back cover, life or sign-in details is no risk: that is how a mistake is undone.
var risks = []imports.Risk{
	{What: "people who lose their cover", Limit: rare, Among: `SELECT region FROM people WHERE assisted`, Hit: `
		SELECT region FROM (SELECT id, (was).region FROM changes WHERE (was).assisted AND NOT assisted UNION ALL TABLE missing) lost
		WHERE NOT EXISTS (SELECT FROM renamed WHERE old_id = id)`},

	changeOf("people who are recorded as dead", rare, `died_on IS NULL`, `died_on IS NOT NULL`),
	changeOf("people who move to another region", rare, `true`, `region <> (was).region`),
	changeOf("people whose birth date is changed or removed", rare, `birth_date IS NOT NULL`, `birth_date IS DISTINCT FROM (was).birth_date`),
	changeOf("people who get a new date of reactivation", rare, `true`,
		`reactivated_on IS NOT NULL AND reactivated_on IS DISTINCT FROM (was).reactivated_on`),
	changeOf("people whose date of reactivation is removed", rare, `reactivated_on IS NOT NULL`, `reactivated_on IS NULL`),

	changeOf("people whose card is withdrawn", rare, `card_hash IS NOT NULL`, `card_hash IS NULL`),
	changeOf("people whose STP details are withdrawn", rare, `stp_hash IS NOT NULL`, `stp_hash IS NULL`),
	// Under a new secret every hash differs, and nothing shows whether the details do.
	changeOf("people whose card is replaced", renewals, `card_hash IS NOT NULL`, keepsNoCard+` AND key_id = (was).key_id`),
	changeOf("people whose STP details are replaced", renewals, `stp_hash IS NOT NULL`, `stp_hash <> (was).stp_hash AND key_id = (was).key_id`),

	{What: "people whose code is joined to another", Limit: rare, Among: `SELECT region FROM people`, Hit: `
		SELECT region FROM people WHERE id IN (SELECT old_id FROM renamed UNION SELECT person_id FROM renamed)`},
}

// changeOf is a risk to the stored people who meet a condition, which befalls those whose row of "changes" meets another.
func changeOf(what string, limit imports.Limit, stored, changed string) imports.Risk {
	return imports.Risk{What: what, Limit: limit, Among: `SELECT region FROM people WHERE ` + stored,
		Hit: `SELECT (was).region FROM changes WHERE NOT is_new AND (SELECT ` + stored + ` FROM (SELECT (was).*) stored) AND ` + changed}
}
