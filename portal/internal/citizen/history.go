package citizen

import (
	"net/http"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
)

const (
	historyPage web.Page = "citizen/history"
	// maxHistory keeps the page within its weight.
	maxHistory = 50
)

type historyView struct {
	Entries  []Entry
	Standing string // Its receipt. Once two histories are joined, it need not be the newest.
	Older    int
	Progress *consent.Progress
}

func (p *Pages) showHistory(r *web.Request, v visit) error {
	file, err := p.Register.File(r.Ctx(), v.file.Person)
	if err != nil {
		return err
	}
	v = newVisit(v.session, file)
	entries, err := p.entries(r, file.History[:min(len(file.History), maxHistory)])
	if err != nil {
		return err
	}
	progress, err := p.progress(r, v)
	if err != nil {
		return err
	}
	return r.Render(http.StatusOK, historyPage, historyView{entries, v.Standing.Receipt, len(file.History) - len(entries), progress})
}
