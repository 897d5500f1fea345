package gate_test

import (
	"bytes"
	"encoding/json"
	"net/http"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/outside/xds"
	"pregresso/worker/internal/gate"
)

func TestPrivateCarePassesOnlyIfTheDeployerSaysSoAndEveryRegimeIsPrivate(t *testing.T) {
	t.Parallel()
	for _, allowed := range []bool{false, true} {
		f := newFixture(t, settled, func(f *fixture) { f.AllowPrivateCare = allowed })
		for list, private := range map[string]bool{
			"NOSSN": true, "NOSSN^Privato NOSSN": true,
			"": false, "SSN": false, "NOSSN SSN^Pubblico": false, "SSN^NOSSN": false, "NOSSNX": false, "NOSSN^a~SSN^b": false, "INPATIENT": false,
		} {
			verdict, summary, regimes := "opposition", blocked, strings.Fields(list)
			if allowed && private {
				verdict, summary = "private_care", "Success"
			}
			f.expectXDS(xds.SubmissionOf(xds.Entry{Document: oldReport, Regimes: regimes}), http.StatusOK, summary)
			asked, _ := json.Marshal(map[string]any{"patient_id": listed, "created_at": lastOld, "care_regimes": regimes})
			if answer := f.call(http.MethodPost, "/v1/checks", `{"documents":[`+string(asked)+`]}`); !bytes.Contains(answer.body, []byte(`"`+verdict+`"`)) {
				t.Errorf("%q, allowed %t: got %s", list, allowed, answer.body)
			}
		}
		private := xds.SubmissionOf(xds.Entry{Document: oldReport, Regimes: []string{"NOSSN"}})
		second := `<rim:Slot name="urn:ita:2022:AdministrativeRequest"><rim:ValueList><rim:Value>SSN</rim:Value></rim:ValueList></rim:Slot>`
		f.expectXDS(bytes.Replace(private, []byte("<rim:Name>"), []byte(second+"<rim:Name>"), 1), http.StatusOK, blocked)
		f.expectXDS(bytes.Replace(private, []byte("NOSSN"), []byte("SSN^<!-- -->NOSSN"), 1), http.StatusOK, blocked)
	}
}

func TestADeployerChoosesTheCodesAndCanHavePendingRepeated(t *testing.T) {
	t.Parallel()
	f := newFixture(t, settled, func(f *fixture) {
		f.Policy = gate.Policy{BlockedCode: "R1", PendingCode: "R2", PendingRetry: time.Hour}
	})
	waiting := xds.Document{Patient: unlisted, Created: lastOldXDS}
	f.expectXDS(xds.Submission(oldReport), http.StatusOK, "Failure R1@Document1")
	f.expectXDS(xds.Submission(waiting), http.StatusServiceUnavailable, "Failure R2@Document1")
	f.expectXDS(xds.Submission(waiting, oldReport), http.StatusOK, "Failure R2@Document1 R1@Document2") // No wait cures this one.
	f.expectConsent(xds.ConsentQuery(unlisted), http.StatusOK, "Failure R2")
	if answer := f.send(http.MethodPost, "/xds/iti42", xds.Submission(waiting), "Content-Type", xds.ContentType); answer.header.Get("Retry-After") != "3600" {
		t.Errorf("got %v", answer.header)
	}
}
