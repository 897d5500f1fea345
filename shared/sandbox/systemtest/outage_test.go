package systemtest

import (
	"net/http"
	"testing"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestWithTheDatabaseDownThePortalAnswers503AndShowsNoReceipt(t *testing.T) {
	ctx, person, server := t.Context(), madeup.WithCard(1, "030"), testdb.Own(t)
	w := world.ForTestOn(t, server.URL("postgres")).Open(person)
	w.Portal()
	visitor := w.Visitor()
	form, err := visitor.SignIn(ctx, person)
	w.Must(err)

	w.Must(server.Close())
	for step, take := range map[string]func() (world.Page, error){
		"signing in":  func() (world.Page, error) { return w.Visitor().SignIn(ctx, person) },
		"deciding":    func() (world.Page, error) { return visitor.Choose(ctx, form, world.Oppose) },
		"the receipt": func() (world.Page, error) { return visitor.Get(ctx, "/it/receipt") },
		"/readyz":     func() (world.Page, error) { return visitor.Get(ctx, "/readyz") },
	} {
		if page, err := take(); err != nil || page.Code != http.StatusServiceUnavailable || page.Standing() != "" {
			t.Errorf("%s: status %d, standing %q, error %v", step, page.Code, page.Standing(), err)
		}
	}
	if page, err := visitor.Get(ctx, "/healthz"); err != nil || page.Code != http.StatusOK {
		t.Errorf("/healthz would have the portal restarted: status %d, error %v", page.Code, err)
	}

	w.Must(server.Restart(ctx))
	if page, err := visitor.Get(ctx, "/it/decision"); err != nil || page.Standing() != "none" {
		t.Errorf("after the outage: status %d, standing %q, error %v", page.Code, page.Standing(), err)
	}
	if page, err := visitor.Choose(ctx, form, world.Oppose); err != nil || !page.IsReceipt() {
		t.Errorf("the same form, sent again: status %d, error %v", page.Code, err)
	}
}
