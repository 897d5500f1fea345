package ident

import (
	"regexp"
	"strings"
)

const bolzano, trento Region = "041", "042"

// regionNames lists each region's Italian name, then other ways that files spell it: official,
// abbreviated, in English and German, and by ISO 3166-2.
var regionNames = []struct {
	code  Region
	names []string
}{
	{"010", spellings("Piemonte, PIE, Piedmont, Piemont, IT-21")},
	{"020", spellings("Valle d'Aosta, Vallée d'Aoste, Valle d'Aosta/Vallée d'Aoste, Val d'Aosta, V. d'Aosta, Valle Aosta, VdA, " +
		"Aosta Valley, Aostatal, IT-23")},
	{"030", spellings("Lombardia, LOM, Lombardy, Lombardei, IT-25")},
	{bolzano, spellings("P.A. Bolzano, Bolzano, Bozen, Bolzano/Bozen, Alto Adige, Südtirol, Alto Adige/Südtirol, Bolzano - Alto Adige, " +
		"Bozen - Südtirol, PAB, PA BZ, South Tyrol, IT-BZ")},
	{trento, spellings("P.A. Trento, Trento, Trentino, PAT, PA TN, Trient, IT-TN")},
	{"050", spellings("Veneto, VEN, Venetien, IT-34")},
	{"060", spellings("Friuli Venezia Giulia, Friuli V. G., Friuli V. Giulia, Friuli Ven. Giulia, Friuli Venezia G., Friuli, FVG, " +
		"Friaul-Julisch Venetien, IT-36")},
	{"070", spellings("Liguria, LIG, Ligurien, IT-42")},
	{"080", spellings("Emilia-Romagna, Emilia R., Emilia Rom., E. Romagna, Em. Romagna, EMR, IT-45")},
	{"090", spellings("Toscana, TOS, Tuscany, Toskana, IT-52")},
	{"100", spellings("Umbria, L'Umbria, UMB, Umbrien, IT-55")},
	{"110", spellings("Marche, MAR, Marken, IT-57")},
	{"120", spellings("Lazio, LAZ, Latium, IT-62")},
	{"130", spellings("Abruzzo, Abruzzi, ABR, Abruzzen, IT-65")},
	{"140", spellings("Molise, MOL, IT-67")},
	{"150", spellings("Campania, CAM, Kampanien, IT-72")},
	{"160", spellings("Puglia, PUG, Apulia, Apulien, IT-75")},
	{"170", spellings("Basilicata, BAS, Basilikata, IT-77")},
	{"180", spellings("Calabria, CAL, Kalabrien, IT-78")},
	{"190", spellings("Sicilia, Siciliana, SIC, Sicily, Sizilien, IT-82")},
	{"200", spellings("Sardegna, SAR, Sardinia, Sardinien, IT-88")},
	{SASN, spellings("SASN, USMAF-SASN")},
}

func spellings(list string) []string { return strings.Split(list, ", ") }

var (
	// titles is what stands around a folded name in "Regione autonoma della Sardegna" or "PROV. AUTON. TRENTO".
	titles        = regexp.MustCompile(`^(REGIONE|REG|PROVINCIA|PROVINZ|PROV|AUTONOM[AE]|AUTON|AUT|PA|DELLA|DELLE|DEL|DI)+|PA$`)
	bothProvinces = regexp.MustCompile(`^(TRENTINOA(LTO)?A(DIGE)?(SUDTIROL)?|TAA|IT32)$`)
)

var regionBySpelling = func() map[string]Region {
	all := map[string]Region{}
	for _, region := range regionNames {
		code := string(region.code)
		for _, spelling := range append([]string{code, strings.TrimLeft(code, "0")}, region.names...) {
			all[Fold(spelling)] = region.code
		}
	}
	return all
}()
