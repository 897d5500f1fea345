package server

import (
	"context"
	"log/slog"

	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/counter"
	"pregresso/portal/internal/monitor"
	"pregresso/portal/internal/offices"
	"pregresso/portal/internal/signin"
	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/consent"
	"pregresso/shared/office"
	"pregresso/shared/people"
	"pregresso/shared/postgres"
	"pregresso/shared/proof"
)

// mount adds every area's pages. It returns the sign-in methods' work in the background.
func (s *Server) mount(ctx context.Context, site *web.Site, registry people.Registry, reports *postgres.DB) (func(context.Context) error, error) {
	register := consent.NewRegister(site.DB, registry)
	notices, err := citizen.LoadNotices(s.NoticeDir, register)
	if err != nil {
		return nil, err
	}
	signIn, err := s.Identity.Open(ctx, site.DB, site.Ring, site.PublicURL)
	if err != nil {
		return nil, err
	}
	citizens := &citizen.Pages{Registry: registry, Register: register, Notices: notices, Methods: offers(signIn)}
	citizens.OnLostReceipt = s.gauges.LostReceipts()
	s.gauges.ProviderCertificates(signIn.ProviderEnds)
	publishReceiptKeys(ctx, site)
	citizens.Mount(site)
	guard := mountStaff(site, citizens)
	(&monitor.Pages{DB: reports, Guard: guard}).Mount(site)
	return signIn.Mount(site, signin.Hooks{Enter: guard.Arrive, Failed: guard.Failed})
}

// offers are the methods as the start page lists them.
func offers(pages *signin.Pages) []citizen.Method {
	var offers []citizen.Method
	for _, method := range pages.Methods() {
		offers = append(offers, citizen.Method{
			Route: signin.Route(method), Label: signin.Label(method), Button: pages.Logos.Button(method), Icon: pages.Logos.Icon(method),
		})
	}
	return offers
}

// mountStaff adds the list of offices, the choice of profile and the counter. Every digital sign-in must pass the guard.
func mountStaff(site *web.Site, citizens *citizen.Pages) *staff.Guard {
	directory := office.NewDirectory(site.DB)
	citizens.OfficeNames = directory.Names
	offices.Mount(site, directory)

	guard := &staff.Guard{Directory: directory, Log: audit.New(site.DB, site.Ring), Citizen: citizens}
	guard.Mount(site)
	pages := &counter.Pages{Register: citizens.Register, Registry: citizens.Registry, Directory: directory, Notices: citizens.Notices}
	pages.Mount(site, guard)
	return guard
}

// publishReceiptKeys stores the public keys for the day when their secrets are gone. A failure, as on
// a standby, does not stop the portal: until that day they are published from the secrets themselves.
func publishReceiptKeys(ctx context.Context, site *web.Site) {
	if err := proof.KeysOf(site.Ring).Keep(ctx, site.DB); err != nil {
		slog.Warn("receipt keys not stored; the next start tries again", "error", err)
	}
}
