package server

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
func (s *Server) siteConfig(core *cli.Core) (config web.Config, err error) {
	if s.Listen == "" {
		return config, cli.Missing("PREGRESSO_LISTEN")
	}
	if config.PublicURL, err = parsePublicURL(s.PublicURL); err != nil {
		return config, cli.BadSetting("PREGRESSO_PUBLIC_URL", err)
	}
	if s.TLSCert != "" && config.PublicURL.Scheme != "https" {
		return config, cli.BadSetting("PREGRESSO_PUBLIC_URL", errors.New("must be https, as PREGRESSO_TLS_CERT is set"))
	}
	if config.Ring, err = core.Ring(); err != nil {
		return config, err
	}
	err = errors.Join(
		cli.AtLeast("PREGRESSO_DATABASE_CONNECTIONS", s.Connections, 1),
		cli.AtLeast("PREGRESSO_SESSION_IDLE", s.SessionIdle, time.Second),
		cli.AtLeast("PREGRESSO_CODE_ATTEMPTS", s.CodeAttempts, 1),
		cli.AtLeast("PREGRESSO_ADDRESS_ATTEMPTS", s.AddressAttempts, 1),
		cli.AtLeast("PREGRESSO_ATTEMPT_WINDOW", s.AttemptWindow, time.Second),
		cli.AtLeast("PREGRESSO_MAX_REQUESTS", s.MaxRequests, 2),
		checkProxies(s.TrustedProxies),
		checkLink("PREGRESSO_ACCESSIBILITY_URL", s.AccessibilityURL),
		checkLink("PREGRESSO_FEEDBACK_URL", s.FeedbackURL),
		checkLink("PREGRESSO_PRIVACY_URL", s.PrivacyURL),
		checkLink("PREGRESSO_HELP_URL", s.HelpURL),
	)
	if err != nil {
		return config, err
	}
	if config.Views, err = web.NewViews(s.Look, config.PublicURL.String()); err != nil {
		return config, cli.BadSetting("PREGRESSO_LOCALES_DIR", err)
	}
	config.Limits = s.Limits
	if len(s.TrustedProxies) == 0 {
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
