package main

import (
	"log/slog"
	"net/netip"
	"slices"
	"time"
)

// warnOfDoubtfulSettings names the settings that are allowed, but that a slip explains better than a plan.
func (c *serveCommand) warnOfDoubtfulSettings() {
	everyone := func(proxy string) bool {
		network, err := netip.ParsePrefix(proxy)
		return err == nil && network.Bits() == 0
	}
	for _, doubt := range []struct {
		applies         bool
		setting, effect string
	}{
		{c.AttemptWindow > time.Hour, "PREGRESSO_ATTEMPT_WINDOW", "anyone can lock a person's card out for over an hour, even on the last day"},
		{c.SessionIdle > time.Hour, "PREGRESSO_SESSION_IDLE", "the next user of a shared computer can revoke an opposition over an hour later"},
		{slices.ContainsFunc(c.TrustedProxies, everyone), "PREGRESSO_TRUSTED_PROXIES", "every caller is trusted to name its own address, and so escapes the limit on attempts"},
		{c.Translating, "PREGRESSO_TRANSLATING", "people are offered a made-up language that is meant for translators"},
	} {
		if doubt.applies {
			slog.Warn("a setting looks wrong", "setting", doubt.setting, "effect", doubt.effect)
		}
	}
}
