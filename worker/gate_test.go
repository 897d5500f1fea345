package main

import (
	"errors"
	"testing"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/sandbox/outside/pki"
)

func TestAWrongSettingStopsTheGateWithItsName(t *testing.T) {
	cert, key, err := pki.NewAuthority("Made-up").Server().Write(t.TempDir(), "gate")
	if err != nil {
		t.Fatal(err)
	}
	// There is no database, so no case gets as far as listening or calling out.
	for _, c := range []struct {
		setting string
		change  func(*gateCommand)
	}{
		{"PREGRESSO_DATABASE_URL", func(*gateCommand) {}},
		{"PREGRESSO_GATE_LISTEN", func(c *gateCommand) { c.Listen = "" }},
		{"PREGRESSO_GATE_LISTEN", func(c *gateCommand) { c.Listen = "8443" }},
		{"PREGRESSO_TLS_CERT", func(c *gateCommand) { c.Listen = ":8443" }},
		{"PREGRESSO_TLS_CERT", func(c *gateCommand) { c.TLSKey = key }},
		{"PREGRESSO_REGION_CA", func(c *gateCommand) { c.TLSCert, c.TLSKey = cert, key }},
		{"PREGRESSO_GATE_TIME_ZONE", func(c *gateCommand) { c.TimeZone = "Roma" }},
		{"PREGRESSO_GATE_QUOTA", func(c *gateCommand) { c.Quota = 0 }},
		{"PREGRESSO_GATE_XDS_TIMEOUT", func(c *gateCommand) { c.XDSTimeout = 0 }},
		{"PREGRESSO_GATE_BLOCKED_CODE", func(c *gateCommand) { c.Policy.BlockedCode = "two words" }},
		{"PREGRESSO_GATE_PENDING_CODE", func(c *gateCommand) { c.Policy.PendingCode = `"` }},
		{"PREGRESSO_GATE_PENDING_RETRY", func(c *gateCommand) { c.Policy.PendingRetry = -time.Hour }},
		{"PREGRESSO_GATE_XDS_URL", func(c *gateCommand) { c.XDSURL = "http://registry.example" }},
		{"PREGRESSO_CLIENT_CERT", func(c *gateCommand) { c.XDSURL = "https://registry.example" }},
		{"PREGRESSO_GATE_XDS_CA", func(c *gateCommand) {
			c.XDSURL, c.ClientCert, c.ClientKey, c.XDSCA = "https://registry.example", cert, key, key
		}},
	} {
		command := gateCommand{Listen: "127.0.0.1:0", Quota: 1, TimeZone: "UTC", XDSTimeout: time.Second}
		c.change(&command)
		err := command.Run(t.Context(), &cli.Core{})
		if blamed, ok := errors.AsType[*cli.SettingError](err); !ok || blamed.Name != c.setting {
			t.Errorf("got %v, want %s blamed", err, c.setting)
		}
	}
}
