package notify

import (
	"crypto/tls"
	"io"
	"net/http"
	"net/http/httptest"
	"testing"
)

func TestAnAnswerInMTOMAcknowledgesIfItIsWholeAndAlone(t *testing.T) {
	part := "--edge\r\nContent-ID: <root@region.example>\r\nContent-Type: application/xop+xml\r\n\r\n" +
		inEnvelope(`<TellResponse xmlns="urn:b">`+statusSuccess+`</TellResponse>`) + "\r\n"
	for answer, acknowledges := range map[string]bool{part + "--edge--": true, part: false, part + part + "--edge--": false} {
		region := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
			w.Header().Set("Content-Type", `multipart/related; type="application/xop+xml"; boundary=edge`)
			_, _ = io.WriteString(w, answer)
		}))
		t.Cleanup(region.Close)
		c := newClient(Endpoint{URL: region.URL, TimeoutMS: 60_000}, withBody("{{patient_id}}"), &tls.Config{})
		if failure := c.send(t.Context(), lastSecond); (failure == nil) != acknowledges {
			t.Errorf("%s: got %v", answer, failure)
		}
	}
}
