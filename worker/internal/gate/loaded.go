package gate

import (
	"context"
	"net/http"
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
			obstacle := g.obstacle(r.entry, stored)
			if obstacle == "" && used[id] {
				obstacle = "another document of this submission already updates or replaces the same one"
			}
			if obstacle == "" {
				used[id] = true
				continue
			}
			r.cause += "; " + obstacle
		}
		left = append(left, r)
	}
	return left, nil
}

// obstacle is why entry would bring in something that the registry has not, or empty if it would not.
func (g *Gate) obstacle(entry ebxml.Entry, stored []ebxml.Entry) string {
	obstacle := "the registry does not hold what it updates or replaces as this patient's document"
	for _, s := range stored {
		switch {
		case !precedes(s, entry):
		case s.Err != nil:
			obstacle = "in the document that the registry holds, " + s.Err.Error()
		case !g.document(s).covered(): // Anyone could load one, and then replace it.
			obstacle = "the document that the registry holds is new or exempt, and so makes way for no old one"
		case entry.Replaces && s.Deprecated:
			obstacle = "the document that it replaces is deprecated"
		case !entry.Replaces && !sameDocument(entry, s):
			obstacle = "an update must keep the unique id and the hash of the document that the registry holds"
		default:
			return ""
		}
	}
	return obstacle
}

// precedes reports whether stored is the document that entry names, and the same patient's.
func precedes(stored, entry ebxml.Entry) bool {
	samePatient := stored.PatientText == entry.PatientText || stored.Patient != "" && stored.Patient == entry.Patient
	// The first version of a document is deprecated by its first update, and still names them all.
	version := !entry.Replaces && strings.EqualFold(stored.LogicalID, entry.Predecessor)
	return samePatient && (version || strings.EqualFold(stored.ID, entry.Predecessor))
}

// sameDocument lets an update leave the hash out, as long as the unique id says which document it is.
func sameDocument(update, stored ebxml.Entry) bool {
	return keeps(update.UniqueID, stored.UniqueID) && (keeps(update.Hash, stored.Hash) || update.Hash == "" && stored.UniqueID != "")
}

// keeps reports whether an update repeats a value, if the registry has one.
func keeps(updated, stored string) bool { return stored == "" || strings.EqualFold(updated, stored) }
