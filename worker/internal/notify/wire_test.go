package notify

import (
	"bytes"
	"net/http"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"
)

func inEnvelope(body string) string {
	return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>` + body + `</s:Body></s:Envelope>`
}

func response(fields string) string {
	return `<NotifyOppPregressoResponse xmlns="urn:pregresso:notification:1">` + fields + `</NotifyOppPregressoResponse>`
}

func national(fields string) string {
	return inEnvelope(strings.Replace(response(fields), "urn:pregresso:notification:1", "http://www.fascicolosanitario.gov.it/schema/typeSchemaNotifyOppPregresso", 1))
}

const statusSuccess = "<Status>Success</Status>"

var success = inEnvelope(response(statusSuccess))

// answers maps a body to the start of its failure, or to "" for an acknowledgement.
var answers = map[string]string{
	success: "",
	"\ufeff<?xml version='1.0'?>\n" + success + "\n": "",
	inEnvelope(`<n:NotifyOppPregressoResponse xmlns:n="urn:pregresso:notification:1"><n:Status> Success
		</n:Status><n:ErrorCode/></n:NotifyOppPregressoResponse>`): "",
	`<?xml version="1.0" encoding="ISO-8859-1"?>` + inEnvelope(response("<Status>Error</Status><Description>gi\xe0</Description>")): "refused: già",

	national(statusSuccess): "",
	national(statusSuccess + `<Error errorCode="" codeContext=""/>`):                                  "",
	national(`<Status>Failure</Status><Error errorCode="XY9" codeContext="no TSTAAA70A01Y001M"/>`):    "refused: XY9: no [identifier]",
	national(statusSuccess + `<Error errorCode=""/><Error errorCode="XY9"/>`):                         "unreadable",
	national(`<Error errorCode="" codeContext="Success"/>`):                                           "unreadable",
	strings.ReplaceAll(national(statusSuccess), "NotifyOppPregressoResponse", "ConsentQueryResponse"): "unreadable",

	inEnvelope(response("<Status>Error</Status><Description>Success</Description>")):                      "refused",
	inEnvelope(`<s:Fault><faultcode>s:Client</faultcode></s:Fault>` + response(statusSuccess)):            "SOAP fault",
	inEnvelope(response("<Status>success</Status>")):                                                      "unreadable",
	inEnvelope(response("<!--" + statusSuccess + "-->")):                                                  "unreadable",
	inEnvelope(response("<Status>Error</Status>" + statusSuccess)):                                        "unreadable",
	inEnvelope(response(statusSuccess + "<ErrorCode>AU1</ErrorCode>")):                                    "unreadable",
	inEnvelope(response("<Status>Error</Status>") + response(statusSuccess)):                              "unreadable",
	inEnvelope(response(statusSuccess + strings.Repeat("<a>", 40) + strings.Repeat("</a>", 40))):          "unreadable",
	`<!DOCTYPE x [<!ENTITY ok "Success">]>` + inEnvelope(response("<Status>&ok;</Status>")):               "unreadable",
	strings.Replace(success, "notification:1", "other", 1):                                                "unreadable",
	strings.Replace(success, "schemas.xmlsoap.org/soap/envelope/", "www.w3.org/2003/05/soap-envelope", 1): "unreadable",
	response(statusSuccess):                  "unreadable",
	success[:len(success)-5]:                 "unreadable",
	success + success:                        "unreadable",
	"Success":                                "unreadable",
	success + strings.Repeat(" ", maxAnswer): "answer too large",
}

func TestOnlyTheExplicitStatusSuccessAcknowledges(t *testing.T) {
	for body, want := range answers {
		got := judge(http.StatusOK, []byte(body))
		if (got == nil) != (want == "") || got != nil && !strings.HasPrefix(got.String(), want) {
			t.Errorf("%.300s: got %v, want %q", body, got, want)
		}
	}
	for _, status := range []int{http.StatusAccepted, http.StatusFound, http.StatusInternalServerError} {
		if judge(status, []byte(success)) == nil {
			t.Errorf("HTTP %d acknowledged", status)
		}
	}
}

func TestOnlyAFaultOfTheClientCountsAsARefusal(t *testing.T) {
	for code, want := range map[string]bool{"s:Client": true, "Client.Data": true, "s:Server": false, "": false} {
		got := judge(http.StatusInternalServerError, []byte(inEnvelope("<s:Fault><faultcode>"+code+"</faultcode></s:Fault>")))
		if got.refused != want {
			t.Errorf("%q: refused is %t", code, got.refused)
		}
	}
}

func FuzzAnyAnswerIsASuccessThatSaysSoOrAFailureInPlainText(f *testing.F) {
	for body := range answers {
		f.Add([]byte(body[:min(len(body), 1000)]))
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		failure := judge(http.StatusOK, body)
		if failure == nil {
			if !bytes.Contains(body, []byte("NotifyOppPregressoResponse")) || !bytes.Contains(body, []byte("Status")) {
				t.Error("acknowledged")
			}
			return
		}
		text := failure.String()
		if failure.Cause == "" || !utf8.ValidString(text) || utf8.RuneCountInString(text) > 3*maxText || strings.ContainsFunc(text, unicode.IsControl) {
			t.Errorf("recorded %q", text)
		}
	})
}
