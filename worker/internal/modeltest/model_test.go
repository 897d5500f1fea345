package modeltest

import (
	"slices"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/sandbox/outside/regions"
)

// The model counts in whole days and shares no code with the product.

// span is a window, open on the days from first up to but not including end.
type span struct {
	first, end              int
	counterOnly, unassisted bool
	busy                    bool // It is a period, holds a decision, or one waits for it: it takes a seal to end.
	sealed                  bool
}

func (s *span) holds(day int) bool { return !s.sealed && s.first <= day && day < s.end }

type decision struct {
	day     int
	at      time.Time
	opposed bool
}

// entry is a notification, or a line of the block list.
type entry struct {
	id     ident.ID
	region ident.Region
	since  int64
}

type letter struct {
	entry
	delivered, lapsed, refused bool
}

func (l *letter) waiting() bool { return !l.delivered && !l.lapsed }

// fixed is what the seals know of a person.
type fixed struct {
	decisions int   // How many of theirs are sealed.
	since     int64 // When they opposed, or 0.
	region    ident.Region
	codes     int
}

type person struct {
	codes              []ident.ID // Oldest first.
	region             ident.Region
	assisted           bool
	adult, reactivated *span
	decisions          []decision
	fixed              fixed
	letters            []*letter
}

func (p *person) id() ident.ID { return p.codes[len(p.codes)-1] }

func (p *person) opposes() bool {
	return len(p.decisions) > 0 && p.decisions[len(p.decisions)-1].opposed
}

type model struct {
	today       int
	periods     []*span
	people      []*person
	unpublished [][]*letter // The letters of each seal that no list covers yet.
	list        []entry
}

func (m *model) windows(p *person) []*span {
	all := slices.Clone(m.periods)
	if p.adult != nil {
		all = append(all, p.adult)
	}
	if p.reactivated != nil && (len(p.decisions) == 0 || p.decisions[0].day >= p.reactivated.first) {
		all = append(all, p.reactivated)
	}
	return all
}

// longest is the window that fits and ends last. Among equals a period comes last.
func (m *model) longest(p *person, fits func(*span) bool) (best *span) {
	for _, s := range m.windows(p) {
		if fits(s) && (best == nil || s.end > best.end || s.end == best.end && slices.Contains(m.periods, best)) {
			best = s
		}
	}
	return best
}

// decide reports whether the person gets a receipt.
func (m *model) decide(p *person, oppose, atCounter bool, at time.Time) bool {
	if oppose == p.opposes() {
		return len(p.decisions) > 0
	}
	window := m.longest(p, func(s *span) bool {
		return s.holds(m.today) && (p.assisted || s.unassisted) && (atCounter || !s.counterOnly)
	})
	if window == nil {
		return false
	}
	window.busy = true
	p.decisions = append(p.decisions, decision{m.today, at, oppose})
	return true
}

// seal ends the windows of each past midnight in turn, and then follows the registry.
func (m *model) seal() {
	for day := range m.today + 1 {
		var ending []*span
		var concerned []*person
		for _, p := range m.people {
			own := slices.DeleteFunc(m.windows(p), func(s *span) bool { return s.end != day || !s.busy || s.sealed })
			if len(own) > 0 {
				ending, concerned = append(ending, own...), append(concerned, p)
			}
		}
		if len(ending) > 0 {
			letters, _ := m.fix(concerned, day)
			m.unpublished = append(m.unpublished, letters)
		}
		for _, s := range ending {
			s.sealed = true
		}
	}
	if letters, changed := m.fix(m.people, 0); changed {
		m.unpublished = append(m.unpublished, letters)
	}
}

// fix seals what people decided before a day, and tells the regions that do not know.
func (m *model) fix(people []*person, day int) (letters []*letter, changed bool) {
	for _, p := range people {
		before := p.fixed
		due := len(slices.DeleteFunc(slices.Clone(p.decisions), func(d decision) bool { return d.day >= day }))
		overlap := m.longest(p, func(s *span) bool { return s.first < day && s.holds(day) })
		switch {
		case due <= before.decisions:
		case overlap != nil:
			overlap.busy = true
		case !p.decisions[due-1].opposed:
			p.fixed.decisions, p.fixed.since = due, 0
			for _, l := range p.letters {
				l.lapsed = true
			}
		case before.since == 0:
			p.fixed.decisions, p.fixed.since = due, p.decisions[due-1].at.Unix()
		default:
			p.fixed.decisions = due
		}
		if p.fixed.decisions == 0 {
			continue
		}
		p.fixed.codes = len(p.codes)
		if p.fixed.decisions > before.decisions || p.fixed.decisions == len(p.decisions) {
			p.fixed.region = p.region
		}
		var replaced *letter
		if p.fixed.decisions > before.decisions || p.fixed.decisions == len(p.decisions) {
			for _, l := range p.letters {
				if l.waiting() && l.refused && (l.region != p.fixed.region || l.id != p.id()) {
					l.lapsed, replaced, changed = true, l, true
				}
			}
		}
		told := slices.ContainsFunc(p.letters, func(l *letter) bool { return !l.lapsed && l.region == p.fixed.region })
		if p.fixed.since != 0 && !told {
			l := &letter{entry: entry{p.id(), p.fixed.region, p.fixed.since}}
			p.letters = append(p.letters, l)
			if seal := slices.IndexFunc(m.unpublished, func(all []*letter) bool { return slices.Contains(all, replaced) }); seal >= 0 {
				m.unpublished[seal] = append(m.unpublished[seal], l)
			} else {
				letters = append(letters, l)
			}
		}
		changed = changed || p.fixed != before
	}
	return letters, changed
}

func (m *model) deliver(faults map[ident.Region]regions.Fault) {
	for _, p := range m.people {
		for _, l := range p.letters {
			l.delivered = l.delivered || l.waiting() && faults[l.region] == regions.None
			l.refused = faults[l.region] == regions.Refusal
		}
	}
}

func (m *model) publish() {
	before := len(m.unpublished)
	m.unpublished = slices.DeleteFunc(m.unpublished, func(letters []*letter) bool { return !slices.ContainsFunc(letters, (*letter).waiting) })
	if len(m.unpublished) == before {
		return
	}
	last := m.list
	m.list = nil
	for _, p := range m.people {
		told := slices.ContainsFunc(p.letters, func(l *letter) bool { return l.delivered && !l.lapsed })
		for _, id := range p.codes[:p.fixed.codes] {
			if told || p.fixed.since != 0 && slices.ContainsFunc(last, func(e entry) bool { return e.id == id }) {
				m.list = append(m.list, entry{id, p.fixed.region, p.fixed.since})
			}
		}
	}
}

func (m *model) notifications() (all []entry) {
	for _, p := range m.people {
		for _, l := range p.letters {
			if l.delivered {
				all = append(all, l.entry)
			}
		}
	}
	return all
}

func (m *model) verdict(p *person) string {
	unsealed := func(s *span) bool { return s.holds(m.today) || s.busy && !s.sealed && s.first <= m.today }
	switch {
	case !slices.ContainsFunc(m.periods, func(s *span) bool { return s.sealed }), slices.ContainsFunc(m.windows(p), unsealed):
		return "pending"
	case p.fixed.since == 0:
		return "free"
	case slices.ContainsFunc(m.list, func(e entry) bool { return slices.Contains(p.codes, e.id) }):
		return "blocked"
	}
	return "pending"
}
