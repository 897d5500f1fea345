package notify

import "pregresso/shared/imports"

const addressed = `SELECT code FROM was WHERE url <> ''`

var endpointRisks = []imports.Risk{
	{What: "regions that lose their URL", Limit: imports.Limit{Spared: 2}, Among: addressed,
		Hit: addressed + ` AND code IN (SELECT code FROM regions WHERE url = '')`},
	// As when one column of a sheet is sorted without the other. Each region would be sent another's people.
	{What: "regions that get the URL of another", Limit: imports.Limit{Spared: 2}, Among: addressed,
		Hit: `SELECT code FROM regions r JOIN was USING (code) WHERE r.url NOT IN ('', was.url) AND was.url <> '' AND r.url IN (SELECT url FROM was)`},
}
