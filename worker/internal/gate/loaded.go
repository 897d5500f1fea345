package gate

import (
	"context"
	"net/http"
	"slices"
	"strings"

	"pregresso/worker/internal/gate/ebxml"
)

// exceptLoaded drops the refusals of documents that only update or replace one that is already in
// the registry. An opposition must not stop a person from hiding or correcting those.
func (g *Gate) exceptLoaded(ctx context.Context, header http.Header, request ebxml.Request, refusals []refusal) ([]refusal, error) {
	var ids []string
	for _, r := range refusals {
		if r.entry.Err == nil && r.entry.Predecessor != "" {
			ids = append(ids, r.entry.Predecessor)
		}
	}
	if len(ids) == 0 || g.Registry == nil {
		return refusals, nil
	}
	stored, err := g.Registry.documents(ctx, header, request, ids)
	if err != nil {
		return nil, err
	}
	var left []refusal
	used := map[string]bool{} // One stored document makes way for one other.
	for _, r := range refusals {
		if id := strings.ToLower(r.entry.Predecessor); r.entry.Err == nil && id != "" {
			if !used[id] && slices.ContainsFunc(stored, func(s ebxml.Entry) bool { return g.follows(r.entry, s) }) {
				used[id] = true
				continue
			}
			r.cause += "; the registry does not hold what it updates or replaces as this patient's old document"
		}
		left = append(left, r)
	}
	return left, nil
}

// follows reports whether entry brings in nothing that stored has not. An exempt document makes way
// for nothing: anyone could load one, and then replace it.
func (g *Gate) follows(entry, stored ebxml.Entry) bool {
	samePatient := stored.PatientText == entry.PatientText || stored.Patient != "" && stored.Patient == entry.Patient
	if stored.Err != nil || !samePatient || !g.document(stored).covered() {
		return false
	}
	named := strings.EqualFold(stored.ID, entry.Predecessor)
	if entry.Replaces {
		return named && !stored.Deprecated
	}
	// The first version of a document is deprecated by its first update, and still names them all.
	return (named || strings.EqualFold(stored.LogicalID, entry.Predecessor)) &&
		keeps(entry.UniqueID, stored.UniqueID) && keeps(entry.Hash, stored.Hash)
}

// keeps reports whether an update repeats a value, if the registry has one.
func keeps(updated, stored string) bool { return stored == "" || strings.EqualFold(updated, stored) }
