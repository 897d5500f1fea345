package main

import (
	"context"
	"net/http"

	"pregresso/shared/sandbox/outside/cards"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/madeup"
)

func init() { parts = append(parts, startIdentity) }

// signInAs are those whom the identity providers offer besides the people of the registry. Other parts add to it.
var signInAs []idp.Person

func startIdentity(ctx context.Context, d *demo) (part, error) {
	providers, issuer := idp.Start(), cards.Start()
	d.providers = providers
	d.atClose(providers.Close)
	d.atClose(issuer.Close)
	providers.Register(d.PortalURL, http.DefaultClient)
	if err := providers.Install(ctx, d.world); err != nil {
		return part{}, err
	}
	if err := issuer.Install(d.world); err != nil {
		return part{}, err
	}

	holder := madeup.WithCard(100, "090")
	for name, card := range map[string]pki.Identity{
		"good":    issuer.Card(holder.ID),
		"revoked": issuer.Revoke(issuer.Card(madeup.FiscalCode(101))),
	} {
		file := cards.Export(card)
		d.routes.HandleFunc("GET /cards/"+name+".p12", func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", "application/x-pkcs12")
			_, _ = w.Write(file) // Fails only when the reader has gone.
		})
	}

	return part{
		people: []sample{{holder, "Digital identity", "Holds the test TS-CNS, below."}},
		start: func(context.Context) error {
			var offered []idp.Person
			for _, person := range d.people {
				if !person.ID.IsSTP() {
					offered = append(offered, idp.Person{ID: person.ID, Title: person.Title})
				}
			}
			providers.Offer(append(offered, signInAs...))
			return nil
		},
		section: "identity.html",
		view: func(*http.Request) (any, error) {
			return map[string]any{"PortalURL": d.PortalURL, "Holder": holder.ID, "Password": cards.Password}, nil
		},
		hints: []string{"SPID and CIE need no password here. The test card for TS-CNS is on the demo page."},
	}, nil
}
