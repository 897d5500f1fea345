package consent_test

import (
	"testing"

	"pregresso/shared/consent"
	"pregresso/shared/ident"
	"pregresso/shared/people"
	"pregresso/shared/rome"
)

func TestAParentsOrGuardiansOppositionIsRevokedOnlyAtACounter(t *testing.T) {
	s := newScene(t)
	withoutDate := func(code string) func(*people.Person) {
		return func(p *people.Person) {
			if p.ID, p.BirthDate = ident.ID(code), (rome.Date{}); len(code) == 15 {
				p.ID += ident.ID(ident.CheckLetter(code))
			}
		}
	}
	opposedBy := func(role consent.Role, change func(*people.Person)) people.Person {
		p := s.person(change)
		_, err := s.submit(p, consent.Request{Value: consent.Opposed, Via: consent.ViaCounter, Role: role, Actor: s.newCode()})
		s.must(err)
		return p
	}
	child, ward := opposedBy(consent.RoleParent, born("2006-05-02")), opposedBy(consent.RoleGuardian, born("1950-01-01"))
	childByCode, ageless := opposedBy(consent.RoleParent, withoutDate("TSTAAA06E42Y001")), opposedBy(consent.RoleParent, withoutDate("STP9990000000001"))
	for _, p := range []people.Person{child, ward, childByCode, ageless} {
		for _, via := range []consent.Via{consent.ViaCard, consent.ViaSTP, consent.ViaSPID, consent.ViaCIE, consent.ViaCNS} {
			s.wantError(s.try(p, consent.Revoked, via), consent.ErrCounterOnly)
		}
		s.must(s.try(p, consent.Opposed, consent.ViaCard)) // A repeat must not make it the person's own.
		s.wantError(s.try(p, consent.Revoked, consent.ViaCard), consent.ErrCounterOnly)
	}
	s.decide(s.person(born("2015-01-01")), consent.Opposed, consent.Revoked) // What was done online is undone online.

	s.clock.Set(day("2024-05-02").Start()) // Both children turn 18.
	s.must(s.try(child, consent.Revoked, consent.ViaCard))
	s.must(s.try(childByCode, consent.Revoked, consent.ViaCard))
	s.wantError(s.try(ward, consent.Revoked, consent.ViaCard), consent.ErrCounterOnly)
	_, err := s.submit(ward, consent.Request{Value: consent.Revoked, Via: consent.ViaCounter, Role: consent.RoleGuardian, Actor: s.newCode()})
	s.must(err)
	s.decide(ward, consent.Opposed, consent.Revoked)
}

func TestAGuardiansOppositionIsStillProtectedWhenHistoriesAreJoined(t *testing.T) {
	s := newScene(t)
	old, current := s.person(), s.person()
	_, err := s.submit(old, consent.Request{Value: consent.Opposed, Via: consent.ViaCounter, Role: consent.RoleGuardian, Actor: s.newCode()})
	s.must(err)
	s.decide(current, consent.Opposed, consent.Revoked, consent.Opposed)
	current.PreviousIDs = []ident.ID{old.ID}
	s.wantError(s.try(current, consent.Revoked, consent.ViaCard), consent.ErrCounterOnly)
}
