package ana

import (
	"encoding/json"
	"maps"
	"net/http"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
)

type object = map[string]any

func (r *Registry) lookUp(w http.ResponseWriter, request *http.Request) {
	var question struct{ IDs []ident.ID }
	if json.NewDecoder(request.Body).Decode(&question) != nil || len(question.IDs) == 0 || len(question.IDs) > 1000 {
		http.Error(w, "ask for 1 to 1000 ids", http.StatusBadRequest)
		return
	}
	var results []object
	for _, id := range question.IDs {
		result := object{"id": id, "status": "unknown"}
		if person, known := r.find(id); known {
			result["status"], result["person"] = "found", record(person)
		}
		results = append(results, result)
	}
	answer(w, object{"results": results})
}

func (r *Registry) match(w http.ResponseWriter, request *http.Request) {
	var given map[string]string
	if json.NewDecoder(request.Body).Decode(&given) != nil {
		http.Error(w, "not JSON", http.StatusBadRequest)
		return
	}
	id := given["id"]
	person, known := r.find(ident.ID(id))
	proof := person.Proof
	held := map[string]string{"id": id, "card_number": string(proof.Card), "card_expiry": proof.Date.String()}
	if proof.Card == "" {
		held = map[string]string{"id": id, "stp_region": string(proof.Region), "stp_issued": proof.Date.String()}
	}
	result := object{"id": id, "status": "no_match"}
	if known && maps.Equal(given, held) {
		result["status"], result["person"] = "match", record(person)
	}
	answer(w, result)
}

func record(person madeup.Person) object {
	fields := object{"id": person.ID, "region": person.Region, "assisted": person.Assisted}
	if len(person.PreviousIDs) > 0 {
		fields["previous_ids"] = person.PreviousIDs
	}
	for name, date := range map[string]rome.Date{"birth_date": person.BirthDate, "reactivated_on": person.ReactivatedOn, "died_on": person.DiedOn} {
		if !date.IsZero() {
			fields[name] = date.String()
		}
	}
	return fields
}

func answer(w http.ResponseWriter, body object) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(body) // A caller who has left needs no answer.
}
