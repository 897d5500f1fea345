package people

import (
	"slices"

	"pregresso/shared/tabular"
)

var columns = []tabular.Column{
	{Name: "id", Required: true, Aliases: []string{"Codice fiscale", "CF", "Cod. fiscale", "Cod. fisc.", "Codice STP",
		"Codice fiscale/STP", "Codice fiscale o STP", "Codice fiscale o codice STP", "CF/STP", "Codice fiscale assistito",
		"Codice assistito", "Identificativo", "Identificativo assistito", "Fiscal code"}},
	{Name: "region", Required: true, Several: true, Aliases: slices.Concat(tabular.RegionHeadings, []string{"Regione di assistenza",
		"Regione assistenza", "Codice regione di assistenza", "Codice regione assistenza", "Denominazione regione di assistenza"})},
	{Name: "assisted", Aliases: []string{"Assistito", "Assistita", "Assistito SSN", "Assistenza", "Assistenza attiva", "Attivo"}},
	{Name: "card_number", Aliases: []string{"Numero tessera", "Numero tessera sanitaria", "Numero di tessera", "Numero della tessera",
		"N. tessera", "Nº tessera", "N° tessera", "Num. tessera", "Tessera", "Tessera sanitaria", "Numero TEAM"}},
	{Name: "card_expiry", Aliases: []string{"Scadenza", "Scadenza tessera", "Scadenza tessera sanitaria", "Data di scadenza",
		"Data scadenza", "Data scadenza tessera", "Data di scadenza tessera", "Expiry"}},
	{Name: "stp_region", Several: true, Aliases: []string{"Regione STP", "Regione di rilascio", "Regione rilascio", "Regione rilascio STP",
		"Regione di emissione", "Regione emissione", "Codice regione di rilascio", "Codice regione rilascio", "Denominazione regione di rilascio"}},
	{Name: "stp_issued", Aliases: []string{"Data di rilascio", "Data rilascio", "Rilascio STP", "Data rilascio STP",
		"Data di rilascio STP", "Data di emissione", "Data emissione", "Data emissione STP"}},
	{Name: "birth_date", Aliases: []string{"Data di nascita", "Data nascita", "Nascita", "Nato il", "Date of birth"}},
	{Name: "reactivated_on", Aliases: []string{"Data di riattivazione", "Data riattivazione", "Riattivazione", "Riattivato il"}},
	{Name: "died_on", Aliases: []string{"Data di decesso", "Data decesso", "Data del decesso", "Decesso", "Deceduto il",
		"Data di morte", "Data morte", "Date of death"}},
	{Name: "previous_ids", Aliases: []string{"Codici precedenti", "Codice precedente", "Codici fiscali precedenti",
		"Codice fiscale precedente", "CF precedenti", "CF precedente", "Identificativi precedenti", "Previous id"}},
}
