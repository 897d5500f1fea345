package offices

import (
	"pregresso/portal/internal/web"
	"pregresso/shared/office"
)

// Samples are the page's states, for the gallery.
func Samples() []web.Sample {
	counters := []office.Counter{
		{Name: "ASL di prova Levante", Kind: office.ASL, Address: "Via di Prova 1, 00000 Esempio", Hours: "Da lunedì a venerdì, 8:30-12:30",
			Phone: "+39 000 000 0001", URL: "https://asl-levante.example/sportelli/opposizione-al-pregresso"},
		{Name: "ASL di prova Ponente", Kind: office.ASL},
		{Name: "USMAF-SASN di prova", Kind: office.USMAF, Address: "Molo di Prova 2, 00000 Esempio", URL: "www.porto.example/sasn"},
	}
	return []web.Sample{
		{Name: "offices", Page: page, View: view{}},
		{Name: "offices-region", Page: page, View: view{Region: "070", Counters: counters}},
		{Name: "offices-none", Page: page, View: view{Region: "020"}},
		{Name: "offices-errors", Page: page, View: unknownRegion()},
	}
}
