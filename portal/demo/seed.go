package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"time"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/tally"
)

const (
	seededDays   = 28
	seededVisits = 1500
)

// Each list repeats what is to come up more often.
var (
	seededVias = []consent.Via{consent.ViaSPID, consent.ViaSPID, consent.ViaSPID, consent.ViaSPID, consent.ViaCard, consent.ViaCard,
		consent.ViaCard, consent.ViaCIE, consent.ViaSTP, consent.ViaCounter, consent.ViaCounter}
	seededLanguages = []string{"it", "it", "it", "it", "it", "it", "it", "it", "it", "it", "it", "it", "en", "en", "de", "ar", "uk"}
	seededRegions   = append(ident.Regions(), "030", "030", "030", "030", "120", "120", "150", "050")
	// seededMistakes are the outcome, the field and the key.
	seededMistakes = map[consent.Via][][3]string{
		consent.ViaCard: {{"no_match", "", "card.no_match"}, {"invalid", "card_number", "problem.card_length"},
			{"invalid", "card_number", "problem.card_length"}, {"invalid", "fiscal_code", "problem.fiscal_check"}},
		consent.ViaSTP:  {{"no_match", "", "stp.no_match"}, {"invalid", "stp_code", "problem.stp_length"}},
		consent.ViaSPID: {{"refused", "", "auth.failed.timeout"}},
	}
	seededOffices = []string{"030901", "030901", "030901", "030902", "030902", "120901", "120901", "150901"}
)

// history is some weeks of made-up visits. The portal cannot record a decision in the past, so the
// demo writes them as the database's superuser. The worker seals and sends them like any other.
type history struct {
	*rand.Rand
	counter   *tally.Counter
	people    []madeup.Person
	decisions []map[string]any
}

func pick[T any](h *history, from []T) T { return from[h.IntN(len(from))] }

// openFirstPeriod opens a period that began some weeks ago, and fills those weeks.
func (d *demo) openFirstPeriod(ctx context.Context) error {
	today := rome.DateOf(time.Now())
	h := &history{Rand: rand.New(rand.NewPCG(1, 2)), counter: tally.NewCounter(d.world.DB)}
	for n := range seededVisits {
		// More people come as the word spreads.
		day := today.Add(0, -1-min(h.IntN(seededDays), h.IntN(seededDays*3/2)))
		h.visit(1000+n, day.Start().Add(8*time.Hour+time.Duration(h.IntN(12*60))*time.Minute))
	}
	if err := d.world.AddPeople(ctx, h.people...); err != nil {
		return err
	}
	err := d.world.Do(ctx, "portal", "period", "add", "demo-1", "--admit-unassisted",
		"--from", today.Add(0, -seededDays).String(), "--to", today.Add(0, 30).String())
	if err != nil {
		return err
	}
	rows, err := json.Marshal(h.decisions)
	if err != nil {
		return err
	}
	_, err = d.world.DB.ExecContext(ctx, `
		INSERT INTO decisions (person_id, value, decided_at, actor_id, actor_role, via, office_code, delegated, region, window_id, notice_version, receipt)
		SELECT id, value, at, id, role, via, nullif(office, ''), false, region, (SELECT id FROM windows WHERE name = 'demo-1'), 'made-up', receipt
		FROM json_to_recordset($1) made_up (id text, value text, at timestamptz, role text, via text, office text, region text, receipt text)
		ORDER BY at`, string(rows))
	if err != nil {
		return fmt.Errorf("write the made-up decisions: %w", err)
	}
	return h.counter.Flush(ctx)
}

func (h *history) visit(n int, at time.Time) {
	day, via, language, region := rome.DateOf(at), pick(h, seededVias), pick(h, seededLanguages), pick(h, seededRegions)
	kind, role, office := "sign_in", consent.RoleSelf, ""
	if via == consent.ViaCounter {
		kind, role, office = "lookup", consent.RoleOperator, pick(h, seededOffices)
		region = ident.Region(office[:3])
	}
	count := func(region ident.Region, step, field string) {
		h.counter.AddUse(tally.Use{Day: day, Region: region, Via: via, Language: language, Step: step, Field: field})
	}
	if mistakes := seededMistakes[via]; h.IntN(10) < len(mistakes) {
		mistake := pick(h, mistakes)
		h.counter.Add(tally.Key{Day: day, Via: via, Kind: kind, Outcome: mistake[0]})
		count("", tally.Stopped, "")
		count("", mistake[2], mistake[1])
	}
	h.counter.Add(tally.Key{Day: day, Region: region, Via: via, Kind: kind, Outcome: "ok"})
	count(region, tally.Entered, "")
	if h.IntN(20) <= len(seededMistakes[via]) { // Leaves without deciding.
		return
	}
	count(region, tally.Answered, "")

	person := madeup.WithCard(n, region)
	if via == consent.ViaSTP {
		person = madeup.WithSTP(n, region)
	}
	h.people = append(h.people, person)
	decide := func(value consent.Value, at time.Time) {
		h.decisions = append(h.decisions, map[string]any{"id": person.ID, "value": value, "at": at, "role": role, "via": via,
			"office": office, "region": region, "receipt": fmt.Sprintf("%016d", len(h.decisions))})
	}
	if decide(consent.Opposed, at); h.IntN(15) == 0 {
		decide(consent.Revoked, at.Add(time.Minute))
	}
}
