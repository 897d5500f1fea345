package modeltest

import (
	"errors"
	"fmt"
	"slices"
	"time"

	"pgregory.net/rapid"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/madeup"
)

// history does each thing to both the model and the product.
type history struct {
	model
	*product
	seconds, codes int
	faults         map[ident.Region]regions.Fault
}

// Days are mostly multiples of five, so that windows often end together or back to back.
func days(t *rapid.T, label string, fives int) int {
	return 5*rapid.IntRange(0, fives).Draw(t, label) + rapid.SampledFrom([]int{0, 0, 0, 1, 4}).Draw(t, "and")
}

func newHistory(t *rapid.T, p *product) *history {
	h := &history{product: p, faults: map[ident.Region]regions.Fault{}}
	for range 8 {
		who := &person{codes: []ident.ID{h.newCode()}, region: rapid.SampledFrom(recipients).Draw(t, "region"), assisted: true}
		if rapid.Bool().Draw(t, "turns 18") {
			first := days(t, "birthday", 16)
			who.adult = &span{first: first, end: first + 30}
		}
		if rapid.Bool().Draw(t, "is reactivated") {
			first := days(t, "reactivation", 16)
			who.reactivated = &span{first: first, end: first + 30, counterOnly: true}
		}
		h.people = append(h.people, who)
	}
	h.load(h.people...)
	h.must(h.register.SetRule(t.Context(), consent.NewAdult, true))
	h.must(h.register.SetRule(t.Context(), consent.Reactivated, true))
	h.addPeriod(t)
	return h
}

func (h *history) newCode() ident.ID {
	h.codes++
	return madeup.FiscalCode(h.codes * 7919 % 10007) // A newer code may sort before an older one.
}

func (h *history) someone(t *rapid.T) *person {
	return h.people[rapid.IntRange(0, len(h.people)-1).Draw(t, "person")]
}

// tick moves the clock on by a second, within the model's day.
func (h *history) tick() time.Time {
	h.seconds++
	now := date(h.today).Start().Add(time.Duration(h.seconds) * time.Second)
	h.clock.Set(now)
	return now
}

func (h *history) wait(t *rapid.T) {
	h.today += max(1, days(t, "wait", 4))
	h.tick()
}

func (h *history) addPeriod(t *rapid.T) {
	first := h.today
	if len(h.periods) > 0 {
		if first = h.periods[len(h.periods)-1].end; first > h.today {
			t.Skip("one period at a time leaves room for the rest")
		}
		first = h.today + days(t, "gap", 2)
	}
	s := &span{first: first, end: first + max(1, days(t, "length", 4)), unassisted: rapid.Bool().Draw(t, "admits"), busy: true}
	h.must(h.register.AddPeriod(t.Context(), consent.Window{
		Name: fmt.Sprint(len(h.periods)), Opens: date(s.first).Start(), Closes: date(s.end).Start(), AdmitsUnassisted: s.unassisted,
	}))
	h.periods = append(h.periods, s)
}

func (h *history) extend(t *rapid.T) {
	last := len(h.periods) - 1
	s := h.periods[last]
	if s.sealed {
		t.Skip("sealed")
	}
	s.end += days(t, "extension", 2)
	h.must(h.register.ExtendPeriod(t.Context(), fmt.Sprint(last), date(s.end).Start()))
}

func (h *history) decisions(t *rapid.T) {
	for _, who := range h.people {
		// Mostly nothing, or a change of mind; sometimes a repeat.
		wish := rapid.SampledFrom([]string{"change", "nothing", "nothing", "change", "repeat"}).Draw(t, "wish")
		if wish == "nothing" {
			continue
		}
		oppose := who.opposes() == (wish == "repeat")
		value := map[bool]consent.Value{true: consent.Opposed, false: consent.Revoked}[oppose]
		via := rapid.SampledFrom([]consent.Via{consent.ViaCounter, consent.ViaCard}).Draw(t, "via")
		want := h.model.decide(who, oppose, via == consent.ViaCounter, h.tick())
		err := h.product.decide(rapid.SampledFrom(who.codes).Draw(t, "code"), value, via)
		refused := errors.Is(err, consent.ErrClosed) || errors.Is(err, consent.ErrNoCover) || errors.Is(err, consent.ErrNothingToRevoke)
		if want && err != nil || !want && !refused {
			t.Fatalf("%s, %s on day %d: got %v, but a receipt is due: %t", who.id(), value, h.today, err, want)
		}
	}
}

func (h *history) changeRecords(t *rapid.T) {
	for range 2 {
		switch who := h.someone(t); rapid.SampledFrom([]string{"move", "new code", "move", "cover"}).Draw(t, "change") {
		case "move":
			who.region = rapid.SampledFrom(recipients).Draw(t, "region")
		case "new code":
			who.codes = append(slices.Clone(who.codes), h.newCode())
		case "cover":
			who.assisted = !who.assisted
		}
	}
	h.load(h.people...)
}

func (h *history) troubleRegion(t *rapid.T) {
	region := rapid.SampledFrom(recipients).Draw(t, "region")
	fault := rapid.SampledFrom([]regions.Fault{regions.Refusal, regions.None, regions.ServerError, regions.None}).Draw(t, "fault")
	h.regions[region].Misbehave(fault)
	h.faults[region] = fault
}

// sealOnly is a worker that stops after its first step.
func (h *history) sealOnly(t *rapid.T) {
	h.seal()
	_, err := h.register.SealDue(t.Context())
	h.must(err)
}

func (h *history) work(t *rapid.T) {
	h.sealOnly(t)
	h.deliver(h.faults)
	h.publish()
	h.deliverAndPublish()
}
