package main

import (
	"errors"
	"fmt"
	"net/netip"
	"net/url"
	"strings"
	"time"

	"pregresso/portal/internal/web"
	"pregresso/shared/cli"
	"pregresso/shared/mtls"
)

// siteConfig checks the settings that need no database, so that a wrong one is named at once.
func (c *serveCommand) siteConfig(core *cli.Core) (config web.Config, err error) {
	if c.Listen == "" {
		return config, cli.Missing("PREGRESSO_LISTEN")
	}
	if config.PublicURL, err = parsePublicURL(c.PublicURL); err != nil {
		return config, cli.BadSetting("PREGRESSO_PUBLIC_URL", err)
	}
	if c.TLSCert != "" && config.PublicURL.Scheme != "https" {
		return config, cli.BadSetting("PREGRESSO_PUBLIC_URL", errors.New("must be https, as PREGRESSO_TLS_CERT is set"))
	}
	if config.Ring, err = core.Ring(); err != nil {
		return config, err
	}
	err = errors.Join(
		atLeast("PREGRESSO_DATABASE_CONNECTIONS", c.Connections, 1),
		atLeast("PREGRESSO_SESSION_IDLE", c.SessionIdle, time.Second),
		atLeast("PREGRESSO_CODE_ATTEMPTS", c.CodeAttempts, 1),
		atLeast("PREGRESSO_ADDRESS_ATTEMPTS", c.AddressAttempts, 1),
		atLeast("PREGRESSO_ATTEMPT_WINDOW", c.AttemptWindow, time.Second),
		atLeast("PREGRESSO_MAX_REQUESTS", c.MaxRequests, 2),
		checkProxies(c.TrustedProxies),
		checkLink("PREGRESSO_ACCESSIBILITY_URL", c.AccessibilityURL),
		checkLink("PREGRESSO_FEEDBACK_URL", c.FeedbackURL),
		checkLink("PREGRESSO_PRIVACY_URL", c.PrivacyURL),
		checkLink("PREGRESSO_HELP_URL", c.HelpURL),
	)
	if err != nil {
		return config, err
	}
	if config.Views, err = web.NewViews(c.Look, config.PublicURL.String()); err != nil {
		return config, cli.BadSetting("PREGRESSO_LOCALES_DIR", err)
	}
	config.Limits = c.Limits
	if len(c.TrustedProxies) == 0 {
		config.Middleware = append(config.Middleware, warnOfProxy())
	}
	return config, nil
}

func parsePublicURL(text string) (*url.URL, error) {
	if text == "" {
		return nil, errors.New("not set")
	}
	u, err := url.Parse(strings.TrimSuffix(text, "/"))
	if err != nil || u.Host == "" || u.Scheme != "https" && u.Scheme != "http" || *u != (url.URL{Scheme: u.Scheme, Host: u.Host}) {
		return nil, errors.New("must be a scheme and a host with no path, such as https://pregresso.example")
	}
	if u.Scheme == "http" && !mtls.IsLoopback(u.Hostname()) {
		return nil, errors.New("http is accepted for loopback only: use https")
	}
	return u, nil
}

func atLeast[T int | time.Duration](name string, value, least T) error {
	if value < least {
		return cli.BadSetting(name, fmt.Errorf("must be at least %v", least))
	}
	return nil
}

func checkProxies(proxies []string) error {
	for _, proxy := range proxies {
		_, notAddress := netip.ParseAddr(proxy)
		if _, notNetwork := netip.ParsePrefix(proxy); notAddress != nil && notNetwork != nil {
			return cli.BadSetting("PREGRESSO_TRUSTED_PROXIES", fmt.Errorf("%q is neither an address nor a network such as 10.0.0.0/8", proxy))
		}
	}
	return nil
}

func checkLink(name, link string) error {
	if scheme, _, _ := strings.Cut(link, ":"); link != "" && scheme != "https" && scheme != "http" && scheme != "mailto" {
		return cli.BadSetting(name, errors.New("must be an https, http or mailto address"))
	}
	return nil
}
