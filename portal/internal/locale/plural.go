package locale

import (
	"slices"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

// form is a message's text for one of CLDR's plural categories.
type form struct {
	name string
	text *string
}

// forms lists the texts that a message has.
func forms(m *i18n.Message) []form {
	all := []form{{"zero", &m.Zero}, {"one", &m.One}, {"two", &m.Two}, {"few", &m.Few}, {"many", &m.Many}, {"other", &m.Other}}
	return slices.DeleteFunc(all, func(f form) bool { return *f.text == "" })
}

// pluralForms finds the forms that whole numbers take in a language, by asking go-i18n, which
// keeps its rules to itself. Ukrainian's and Polish's do not include "other".
func pluralForms(tag language.Tag) ([]string, error) {
	probe := &i18n.Message{ID: "probe", Zero: "zero", One: "one", Two: "two", Few: "few", Many: "many", Other: "other"}
	bundle := i18n.NewBundle(tag)
	if err := bundle.AddMessages(tag, probe); err != nil {
		return nil, err
	}
	localizer := i18n.NewLocalizer(bundle, tag.String())
	var needed []string
	for _, count := range []int{0, 1, 2, 3, 4, 5, 6, 7, 10, 11, 20, 21, 100, 1_000_000} {
		name, err := localizer.Localize(&i18n.LocalizeConfig{MessageID: probe.ID, PluralCount: count})
		if err != nil {
			return nil, err
		}
		if !slices.Contains(needed, name) {
			needed = append(needed, name)
		}
	}
	return needed, nil
}
