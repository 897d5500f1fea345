package modeltest

import (
	"errors"
	"fmt"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"pregresso/shared/consent"
	"pregresso/shared/people"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/worker/internal/notify"
	"pregresso/worker/internal/reconcile"
)

// mistakes plays what administrators and registries get wrong, and their remedies. Of the model it
// keeps only who is who, and what each person decided themself.
type mistakes struct {
	*history
	takenFor map[*person]*person // Whose earlier codes theirs are wrongly said to be.
	// overruled are those whose opposition was shown to, and revoked by, the one they are joined to.
	// Until they are unlinked, nothing can tell that from a change of code and of mind.
	overruled map[*person]bool
}

func TestNoMistakeFreesTheDocumentsOfSomeoneWhoOpposed(t *testing.T) { checkMistakes(t) }

func checkMistakes(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		p := newProduct(oneHistory{t, rt})
		if rapid.Bool().Draw(rt, "live registry") {
			p.useLiveRegistry()
		}
		m := mistakes{newHistory(rt, p), map[*person]*person{}, map[*person]bool{}}
		m.decisions(rt)
		rt.Repeat(map[string]func(*rapid.T){
			"":                 m.checkNobodyIsFreed,
			"decisions":        m.decisions,
			"wait and work":    func(t *rapid.T) { m.wait(t); m.work(t) },
			"work":             m.work,
			"add a period":     m.addPeriod,
			"trouble a region": m.troubleRegion,
			"change a record":  m.changeRecord,
			"link wrongly":     m.link,
			"unlink":           func(t *rapid.T) { m.unlink(t, m.someone(t)) },
			"forget":           m.forget,
			"hold or release":  m.holdOrRelease,
			"grant":            m.grant,
			"resend":           m.resend,
		})
		m.mendEverything(rt)
		m.checkPromise(rt)
		if _, differences, err := reconcile.Run(rt.Context(), m.db, 3); err != nil || len(differences) > 0 {
			rt.Fatalf("reconcile found %v (%v)", differences, err)
		}
	})
}

func (m mistakes) checkNobodyIsFreed(t *rapid.T) {
	standings := m.standings(t)
	for _, who := range m.people {
		for _, id := range who.codes {
			if who.opposes() && !m.overruled[who] && standings[id] == consent.Free {
				t.Fatalf("on day %d, %s is free though they opposed", m.today, id)
			}
		}
	}
}

func (m mistakes) partner(who *person) *person {
	for first, second := range m.takenFor {
		if second == who {
			return first
		}
	}
	return m.takenFor[who]
}

func (m mistakes) decisions(t *rapid.T) {
	for _, who := range m.people {
		if !rapid.Bool().Draw(t, "decides") {
			continue
		}
		m.tick()
		id := rapid.SampledFrom(who.codes).Draw(t, "code")
		oppose := m.file(id).Standing().Value != consent.Opposed
		err := m.product.decide(id, map[bool]consent.Value{true: consent.Opposed, false: consent.Revoked}[oppose], consent.ViaCounter)
		if errors.Is(err, consent.ErrClosed) || errors.Is(err, consent.ErrNoCover) {
			continue
		}
		m.must(err)
		who.decisions, m.overruled[who] = append(who.decisions, decision{opposed: oppose}), false
		if other := m.partner(who); other != nil {
			m.overruled[other] = !oppose
		}
	}
}

func (m mistakes) work(t *rapid.T) {
	_, err := m.register.SealDue(t.Context())
	m.must(err)
	m.deliverAndPublish()
}

func (m mistakes) changeRecord(t *rapid.T) {
	who := m.someone(t)
	if m.partner(who) != nil {
		t.Skip("their record is another's")
	}
	who.region = rapid.SampledFrom(recipients).Draw(t, "region")
	if rapid.Bool().Draw(t, "new code") {
		who.codes = append(slices.Clone(who.codes), m.newCode())
	}
	m.load(who)
	m.file(who.id()) // A link that the registry never gave us cannot be remembered.
}

func (m mistakes) link(t *rapid.T) {
	first, second := m.someone(t), m.someone(t)
	if first == second || m.partner(first) != nil || m.partner(second) != nil {
		t.Skip("not two single people")
	}
	m.takenFor[first] = second
	joined := *second
	joined.codes = slices.Concat(first.codes, second.codes)
	m.load(&joined)
}

func (m mistakes) unlink(t *rapid.T, who *person) {
	other := m.takenFor[who]
	if other == nil {
		return
	}
	if m.live != nil {
		m.load(who, other)
	}
	// A live registry's link is kept only if it was heard, and only for those who decided.
	if m.live == nil || testdb.Get[bool](m.t, m.db, `SELECT EXISTS (SELECT FROM previous_ids WHERE old_id = $1)`, who.id()) {
		parting, err := people.PlanParting(t.Context(), m.db, m.registry, who.id())
		m.must(err)
		m.must(m.register.Unlink(t.Context(), parting))
	}
	delete(m.takenFor, who)
	m.overruled[who], m.overruled[other] = false, false
	m.checkNobodyIsFreed(t)
	m.load(who, other)
}

// forget has a live registry answer for each of a person's codes as if it had no other.
func (m mistakes) forget(t *rapid.T) {
	who := m.someone(t)
	if m.live == nil || len(who.decisions) == 0 || m.partner(who) != nil {
		t.Skip("nothing to forget")
	}
	for _, id := range who.codes {
		m.live.Put(madeup.Person{Person: people.Person{ID: id, Region: who.region, Assisted: true}})
	}
}

func (m mistakes) holdOrRelease(t *rapid.T) {
	change := m.register.ReleasePeriod
	if rapid.Bool().Draw(t, "hold") {
		change = m.register.HoldPeriod
	}
	if err := change(t.Context(), fmt.Sprint(len(m.periods)-1)); err != nil {
		t.Skip(err.Error())
	}
}

func (m mistakes) grant(t *rapid.T) {
	m.tick()
	_, err := m.register.Grant(t.Context(), m.file(m.someone(t).id()).Person, max(1, days(t, "days", 3)))
	m.must(err)
}

func (m mistakes) resend(t *rapid.T) {
	_, err := notify.Resend(t.Context(), m.db, rapid.SampledFrom(recipients).Draw(t, "region"))
	m.must(err)
}

// mendEverything ends with one more period, as only a period's seal finds a live registry's moves.
func (m mistakes) mendEverything(t *rapid.T) {
	for _, who := range m.people {
		m.unlink(t, who)
	}
	m.letEverythingEnd()
	holds, err := m.register.Holds(t.Context())
	m.must(err)
	for _, hold := range holds {
		m.must(m.register.ReleasePeriod(t.Context(), hold.Period))
	}
	if m.live != nil {
		m.addPeriod(t)
		m.letEverythingEnd()
	}
	m.work(t)
	m.work(t) // The first may have found a window to wait for.
}
