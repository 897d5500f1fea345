package main

import (
	"log/slog"
	"sync"

	"github.com/gin-gonic/gin"
)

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
