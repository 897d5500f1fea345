package locale

import (
	"strings"
	"unicode/utf8"
)

// Pseudo is the tag of the pseudo-locale.
const Pseudo = "it-XA"

var accents = strings.NewReplacer("a", "å", "e", "ë", "i", "ï", "o", "ø", "u", "ü", "c", "ç", "n", "ñ",
	"A", "Å", "E", "Ë", "I", "Ï", "O", "Ø", "U", "Ü")

// pseudoTexts accents, lengthens and brackets every text. On a page, words without accents have
// bypassed the locale files, and a missing bracket has been clipped.
func pseudoTexts(source texts) texts {
	pseudo := source.rewritten(func(_, text string) string { return disguise(text) })
	pseudo["language.name"].Other = "[Pseudo]"
	return pseudo
}

// Marked is how a key follows its text under [Options.Keys].
func Marked(key string) string { return "‹" + key + "›" }

func keyedTexts(plain texts) texts {
	return plain.rewritten(func(key, text string) string { return text + " " + Marked(key) })
}

func (all texts) rewritten(change func(key, text string) string) texts {
	changed := texts{}
	for key, original := range all {
		message := *original
		for _, f := range forms(&message) {
			*f.text = change(key, *f.text)
		}
		changed[key] = &message
	}
	return changed
}

func disguise(text string) string {
	var out strings.Builder
	holes := placeholder.FindAllString(text, -1)
	for i, words := range placeholder.Split(text, -1) {
		out.WriteString(accents.Replace(words))
		if i < len(holes) {
			out.WriteString(holes[i])
		}
	}
	// About a third longer, as German is.
	return "[" + out.String() + strings.Repeat(" ~~~", 1+utf8.RuneCountInString(text)/12) + "]"
}
