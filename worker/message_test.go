package main

import (
	"maps"
	"os"
	"path/filepath"
	"testing"

	"pregresso/shared/sandbox/outside/regions"
)

func TestRegionsAreNotifiedInTheShapeThatTheDeployerSet(t *testing.T) {
	s := newSite(t)
	national, err := filepath.Abs("../docs/notification-national.template")
	s.Must(err)
	faulty := filepath.Join(t.TempDir(), "faulty")
	s.Must(os.WriteFile(faulty, []byte("SOAPAction: urn:a\n\n<a>{{patient}}</a>"), 0o600))
	s.worker(1, "message set "+faulty, "line 3: the placeholders are")

	s.worker(0, "message set "+national+" --region Lombardia", "030 Lombardia uses a template of its own")
	s.worker(0, "message set "+national)
	s.worker(0, "message show --source", "# The national", "{{patient_id}}")
	// Only these two may print a code, so they stay out of the log that is searched for codes.
	s.Log = nil
	s.worker(0, "message show --region 120 --stp", `"urn:fse:NotifyOppPregresso"`, "^^^&amp;2.16.840.1.113883.2.9.4.3.17&amp;ISO<")
	s.worker(0, "PREGRESSO_DATABASE_URL= message show "+national, "<PatientId>TSTAAA70A01Y001M^^^")
	s.Log = s.Logs
	s.worker(0, "message reset", "030 Lombardia uses a template of its own")

	want := s.crowd(22)
	s.endPeriod()
	s.Regions["030"].Misbehave(regions.Refusal)
	s.worker(1, "once")
	s.worker(0, "status", "refused: AU1", "[identifier]")
	s.Regions["030"].Misbehave(regions.None)
	s.worker(0, "retry")
	s.worker(0, "once")
	if got := s.notified(); !maps.Equal(got, want) {
		t.Errorf("notified %v, want %v", got, want)
	}
	for code, region := range s.Regions {
		if got := region.Received(); len(got) != 1 || got[0].National != (code == "030") {
			t.Errorf("%s received %+v", code, got)
		}
	}
}
