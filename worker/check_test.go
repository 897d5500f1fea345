package main

import (
	"regexp"
	"testing"

	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/outside/regions"
)

func TestCheckNamesEachRegionThatCannotBeNotifiedAndSendsNoMessage(t *testing.T) {
	s := newSite(t)
	s.crowd(22)
	s.endPeriod()
	s.worker(0, "check", "TLS 1.3")

	s.Regions["010"].Misbehave(regions.WrongCertificate)
	s.Regions["020"].Close()
	s.exec(`UPDATE regions SET url = '' WHERE code = '030'`)
	output := s.worker(1, "check", "3 of 22")
	for _, line := range []string{"010 .*FAILED +wrong certificate", "020 .*FAILED +connection refused", "030 .*FAILED +missing endpoint", "050 .* ok "} {
		if !regexp.MustCompile(line).MatchString(output) {
			t.Errorf("no %q in:\n%s", line, output)
		}
	}

	// The handshake of TLS 1.3 ends well before the region has judged our certificate.
	cert, key, err := pki.NewAuthority("Unknown").Client("Pregresso").Write(s.Dir, "unknown")
	s.Must(err)
	s.worker(1, "check --region Veneto --client-cert "+cert+" --client-key "+key, "1 of 1")
	if s.Regions.Count() > 0 {
		t.Error("a region was notified")
	}
}
