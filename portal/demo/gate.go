package main

import (
	"context"
	"net/http"
	"sync/atomic"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/shared/sandbox/tools/program"
)

func init() { parts = append(parts, startGate) }

// gateDemo is the real gate, a stand-in registry behind it, and a region that calls it.
type gateDemo struct {
	*demo
	caller   xds.Caller
	registry xds.Registry
	last     atomic.Pointer[gateTrial]
}

// gateTrial is a document that was tried, and what came of it.
type gateTrial struct {
	Patient, Created, ServiceEnd, Type string
	PriorConsent                       bool

	Path             string
	Verdict, Meaning string
	Request, Answer  string
	Status           int
}

type documentType struct{ Code, Name string }

var documentTypes = []documentType{
	{"11502-2", "Laboratory report"}, {"34105-7", "Discharge letter"},
	{"57833-6", "Pharmaceutical prescription"}, {"57832-8", "Specialist prescription"},
}

func startGate(_ context.Context, d *demo) (part, error) {
	g := &gateDemo{demo: d, caller: xds.Caller{Address: program.FreeAddress(), TLS: d.world.Authority.ClientConfig("Made-up region")}}
	cert, key, err := d.world.Authority.Server().Write(d.dir, "gate")
	if err != nil {
		return part{}, err
	}
	if _, _, err := d.world.Authority.Client("Made-up caller").Write(d.dir, "caller"); err != nil {
		return part{}, err
	}
	behind := g.registry.Serve(d.world.Authority)
	d.atClose(behind.Close)
	d.routes.HandleFunc("POST /gate", g.try)

	start := func(context.Context) error {
		g.last.Store(&gateTrial{Patient: string(d.people[0].ID), Created: "2019-03-01"})
		_, err := d.world.Serve(g.caller.Address, "PREGRESSO_GATE_LISTEN="+g.caller.Address, "PREGRESSO_GATE_XDS_URL="+behind.URL,
			"PREGRESSO_TLS_CERT="+cert, "PREGRESSO_TLS_KEY="+key, "worker", "gate")
		return err
	}
	return part{start: start, section: "gate.html", view: g.view}, nil
}

func (g *gateDemo) view(*http.Request) (any, error) {
	return struct {
		*gateTrial
		People       []sample
		Types        []documentType
		Address, Dir string
	}{g.last.Load(), g.people, documentTypes, g.caller.Address, g.dir}, nil
}

// try passes the form on unchecked, so that the gate's own errors can be seen.
func (g *gateDemo) try(w http.ResponseWriter, r *http.Request) {
	g.changing.RLock()
	defer g.changing.RUnlock()
	trial := &gateTrial{
		Patient: r.PostFormValue("patient"), Created: r.PostFormValue("created"), ServiceEnd: r.PostFormValue("service_end"),
		Type: r.PostFormValue("type"), PriorConsent: r.PostFormValue("prior_consent") != "",
	}
	var ask func(context.Context, *gateTrial) error
	switch r.PostFormValue("route") {
	case "xds":
		trial.Path, ask = "/xds/iti42", g.submit
	case "consent":
		trial.Path, ask = "/consent", g.askConsent
	default:
		trial.Path, ask = "/v1/checks", g.check
	}
	if err := ask(r.Context(), trial); err != nil {
		trial.Verdict, trial.Meaning = "error", "The gate did not answer: "+err.Error()
	}
	g.last.Store(trial)
	http.Redirect(w, r, "/#gate", http.StatusSeeOther)
}
