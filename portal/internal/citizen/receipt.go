package citizen

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
)

const receiptPage web.Page = "citizen/receipt"

// Entry is a decision as its receipt shows it.
type Entry struct {
	consent.Decision
	OfficeName string
}

// Remarks are the keys of the texts that say who decided, if not the person themselves.
func (e Entry) Remarks() (keys []string) {
	switch e.Role {
	case consent.RoleParent:
		keys = append(keys, "role.parent")
	case consent.RoleGuardian:
		keys = append(keys, "role.guardian")
	}
	if e.Delegated {
		keys = append(keys, "role.delegate")
	}
	return keys
}

type receiptView struct {
	Receipt  Receipt
	Progress *consent.Progress
}

// showReceipt reads the decision back from the register, so it can only show one that was committed.
func (p *Pages) showReceipt(r *web.Request, v visit) error {
	if !v.hasDecided() {
		return r.SeeOther("/decision")
	}
	receipt, err := p.standingReceipt(r, v)
	if err != nil {
		return err
	}
	progress, err := p.progress(r, v)
	if err != nil {
		return err
	}
	return r.Render(http.StatusOK, receiptPage, receiptView{receipt, progress})
}

func (p *Pages) standingReceipt(r *web.Request, v visit) (Receipt, error) {
	entries, err := p.entries(r, []consent.Decision{v.Standing})
	if err != nil {
		return Receipt{}, err
	}
	return NewReceipt(p.signer, entries[0], v.Standing, v.access), nil
}

func (p *Pages) entries(r *web.Request, decisions []consent.Decision) ([]Entry, error) {
	var offices []string
	for _, decision := range decisions {
		if decision.Office != "" {
			offices = append(offices, decision.Office)
		}
	}
	var names map[string]string
	if offices != nil && p.OfficeNames != nil {
		var err error
		if names, err = p.OfficeNames(r.Ctx(), offices...); err != nil {
			return nil, fmt.Errorf("name the offices: %w", err)
		}
	}
	entries := make([]Entry, len(decisions))
	for i, decision := range decisions {
		entries[i] = Entry{decision, cmp.Or(names[decision.Office], decision.Office)}
	}
	return entries, nil
}

// progress is how far a standing opposition has got, or nil while it is too early to say.
func (p *Pages) progress(r *web.Request, v visit) (*consent.Progress, error) {
	open := v.access.WindowOpen()
	firstPeriod := !slices.ContainsFunc(v.file.Calendar.Periods, func(w consent.Window) bool { return w.Sealed })
	if v.Standing.Value != consent.Opposed || open && firstPeriod {
		return nil, nil
	}
	progress, err := p.Register.Progress(r.Ctx(), v.file.Person)
	if err != nil {
		return nil, fmt.Errorf("read the opposition's progress: %w", err)
	}
	if open && !progress.Sealed {
		return nil, nil
	}
	return &progress, nil
}
