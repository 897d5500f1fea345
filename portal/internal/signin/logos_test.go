package signin_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheOfficialButtonsAreShownWhenSupplied(t *testing.T) {
	w := newWorld(t)
	for _, name := range []string{"spid-icon.svg", "cie-button.svg"} {
		w.Must(os.WriteFile(filepath.Join(w.Dir, name), []byte("<svg/>"), 0o600))
	}
	v := newScene(t, w, "PREGRESSO_SPID_LOGOS="+w.Dir).Visitor()
	for _, route := range []string{"/it/", "/it/counter"} {
		page := must(v.Get(t.Context(), route))(t)
		for _, want := range []string{`/spid-icon.svg" alt="">Entra con SPID`, `src="/auth/spid/logos/cie-button.svg" alt="Entra con CIE"`} {
			if !strings.Contains(page.Body, want) {
				t.Errorf("%s lacks %s", route, want)
			}
		}
	}
	if picture := must(v.Get(t.Context(), "/auth/spid/logos/cie-button.svg"))(t); picture.Body != "<svg/>" {
		t.Errorf("the picture has status %d", picture.Code)
	}
}
