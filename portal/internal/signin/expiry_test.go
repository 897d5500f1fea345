package signin_test

import (
	"crypto/x509"
	"fmt"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/tools/program"
	"pregresso/shared/sandbox/tools/world"
)

func TestAProviderIsJudgedByItsLatestCertificate(t *testing.T) {
	metrics := program.FreeAddress()
	s := newScene(t, newWorld(t), "PREGRESSO_IDENTITY_REFRESH=1s", "PREGRESSO_METRICS_LISTEN="+metrics)
	ending := func(end time.Time) pki.Identity {
		return s.providers.Signer.Issue(&x509.Certificate{NotBefore: end.AddDate(-3, 0, 0), NotAfter: end}, pki.RSAKey("rotated"))
	}
	latest, alfa := time.Now().AddDate(2, 0, 0), s.providers.EntityID(idp.Alfa)
	s.providers.Rotate(idp.Alfa, ending(latest))
	s.providers.Rotate(idp.Alfa, ending(time.Now().AddDate(-1, 0, 0)))

	if report := s.Command("portal", "identity", "check"); strings.Count(report, alfa) != 1 {
		t.Errorf("got %s", report)
	}
	line := fmt.Sprintf(`pregresso_provider_certificate_expiry_timestamp_seconds{method="spid",provider=%q} %g`, alfa, float64(latest.Unix()))
	world.Eventually(t, "the metric follows the metadata", func() bool {
		return strings.Contains(must(world.NewVisitor("http://"+metrics, nil).Get(t.Context(), "/metrics"))(t).Body, line)
	})

	s.providers.Replace(idp.Alfa, ending(time.Now().AddDate(0, 0, 10)))
	whose := "spid provider " + alfa
	world.Eventually(t, "the portal warns of the end", func() bool { return strings.Contains(s.Logs.String(), `"of":"`+whose) })
	if result := s.Run(t.Context(), "portal", "identity", "check"); result.Code != 1 || !strings.Contains(result.Output, "renew  "+whose) {
		t.Errorf("exit code %d: %s", result.Code, result.Output)
	}
}
