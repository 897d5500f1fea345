package server

import (
	"log/slog"
	"net/netip"
	"slices"
	"sync"
	"time"

	"github.com/gin-gonic/gin"
)

// warnOfDoubtfulSettings names the settings that are allowed, but that a slip explains better than a plan.
func (s *Server) warnOfDoubtfulSettings() {
	everyone := func(proxy string) bool {
		network, err := netip.ParsePrefix(proxy)
		return err == nil && network.Bits() == 0
	}
	for _, doubt := range []struct {
		applies         bool
		setting, effect string
	}{
		{s.AttemptWindow > time.Hour, "PREGRESSO_ATTEMPT_WINDOW", "anyone can lock a person's card out for over an hour, even on the last day"},
		{s.SessionIdle > time.Hour, "PREGRESSO_SESSION_IDLE", "the next user of a shared computer can revoke an opposition over an hour later"},
		{slices.ContainsFunc(s.TrustedProxies, everyone), "PREGRESSO_TRUSTED_PROXIES", "every caller is trusted to name its own address, and so escapes the limit on attempts"},
		{s.Translating, "PREGRESSO_TRANSLATING", "people are offered a made-up language that is meant for translators"},
	} {
		if doubt.applies {
			slog.Warn("a setting looks wrong", "setting", doubt.setting, "effect", doubt.effect)
		}
	}
}

// warnOfProxy is for a portal that trusts no proxy. It warns once, since anyone can send the header.
func warnOfProxy() gin.HandlerFunc {
	warn := sync.OnceFunc(func() {
		slog.Warn("a request was forwarded by a proxy, but PREGRESSO_TRUSTED_PROXIES is not set: " +
			"everyone behind it counts as one address, and their failed attempts together can lock them all out")
	})
	return func(c *gin.Context) {
		if header := c.Request.Header; header["X-Forwarded-For"] != nil || header["Forwarded"] != nil {
			warn()
		}
	}
}
