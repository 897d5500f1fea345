package main

import (
	"pregresso/portal/internal/citizen"
	"pregresso/portal/internal/counter"
	"pregresso/portal/internal/offices"
	"pregresso/portal/internal/staff"
	"pregresso/portal/internal/web"
	"pregresso/shared/audit"
	"pregresso/shared/office"
)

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
