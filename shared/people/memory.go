package people

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"pregresso/shared/ident"
	"pregresso/shared/postgres"
)

// Remembering is a live registry that cannot forget. Once it has linked the codes of someone who
// decided, they stay linked whatever it answers later, until an administrator parts them.
func Remembering(db *postgres.DB, live Registry) Registry { return memory{db, live} }

// Remember keeps the codes of someone who has just decided. They were not kept when the person was
// looked up, and the registry may have forgotten them by the seal.
func Remember(ctx context.Context, registry Registry, person Person) (err error) {
	if m, isLive := registry.(memory); isLive && len(person.PreviousIDs) > 0 {
		_, err = m.learn(ctx, nil, map[ident.ID]Person{person.ID: person})
	}
	return err
}

type memory struct {
	db   *postgres.DB
	live Registry
}

// Lookup implements [Registry].
func (m memory) Lookup(ctx context.Context, ids []ident.ID) (map[ident.ID]Person, error) {
	heard, asked := newAnswer(len(ids)), make(map[ident.ID]bool, len(ids))
	var known links
	// A code that an answer leaves out may have a record of its own, and that one further codes.
	for ask := ids; len(ask) > 0; ask = leftOut(known, heard, asked) {
		answer, err := LookupEach(ctx, m.live, ask)
		if err != nil {
			return nil, err
		}
		maps.Copy(heard.Found, answer.Found)
		maps.Copy(heard.Unreadable, answer.Unreadable)
		for _, id := range ask {
			asked[id] = true
		}
		if known, err = m.learn(ctx, slices.Collect(maps.Keys(asked)), heard.Found); err != nil {
			return nil, err
		}
	}

	answer := newAnswer(len(ids))
	for _, id := range ids {
		switch person, err := recall(id, known[id], heard); {
		case err != nil:
			answer.Unreadable[id] = err
		case person.ID != "":
			answer.Found[id] = person
		}
	}
	return answer.whole()
}

// Match implements [Registry].
func (m memory) Match(ctx context.Context, id ident.ID, proof Proof) (Person, error) {
	person, err := m.live.Match(ctx, id, proof)
	if err != nil {
		return Person{}, err
	}
	known, err := m.learn(ctx, nil, map[ident.ID]Person{id: person})
	if err != nil || covers(person, known[id]) {
		return person, err
	}
	found, err := m.Lookup(ctx, []ident.ID{id})
	return found[id], err
}

// learn stores what is new in the records, and returns the links of those people and of codes.
func (m memory) learn(ctx context.Context, codes []ident.ID, records map[ident.ID]Person) (links, error) {
	for id, person := range records {
		if id != person.ID || len(person.PreviousIDs) > 0 || len(codes) == 0 {
			codes = append(codes, person.Codes()...)
		}
	}
	known, err := readLinks(ctx, m.db, codes)
	if err != nil {
		return nil, err
	}
	var news []string
	for _, person := range records {
		if !known.join(person) {
			news = append(news, strings.Join(postgres.Texts(person.Codes()), " "))
		}
	}
	if len(news) == 0 {
		return known, nil
	}
	slices.Sort(news)
	var learnt bool
	if err := m.db.GetContext(ctx, &learnt, `SELECT remember_codes($1)`, postgres.Texts(slices.Compact(news))); err != nil {
		return nil, fmt.Errorf("remember the links between codes: %w", err)
	}
	if !learnt {
		return known, nil
	}
	return readLinks(ctx, m.db, codes)
}

// leftOut lists the codes not yet asked of the people whose records lack a remembered code.
func leftOut(known links, heard Answer, asked map[ident.ID]bool) (codes []ident.ID) {
	for id, group := range known {
		if asked[id] && !covers(heard.Found[id], group) {
			codes = append(codes, slices.DeleteFunc(slices.Clone(group), func(code ident.ID) bool { return asked[code] })...)
		}
	}
	return codes
}

func covers(p Person, group []ident.ID) bool {
	return !slices.ContainsFunc(group, func(code ident.ID) bool { return code != p.ID && !slices.Contains(p.PreviousIDs, code) })
}

// recall is the person who has id, with every code of their group. Where the registry now has
// several records for them, the latest code's counts.
func recall(id ident.ID, group []ident.ID, heard Answer) (Person, error) {
	if person := heard.Found[id]; covers(person, group) {
		return person, heard.Unreadable[id]
	}
	person := Person{ID: group[0]}
	for _, code := range group {
		if err := heard.Unreadable[code]; err != nil {
			return Person{}, err
		}
		if record, found := heard.Found[code]; found {
			person = record
			break
		}
	}
	person.PreviousIDs = slices.DeleteFunc(slices.Sorted(slices.Values(group)), func(code ident.ID) bool { return code == person.ID })
	return person, nil
}
