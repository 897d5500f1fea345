// Package locales holds every text of the pages, one file for each language. Italian is the source.
package locales

import "embed"

// Files are named by language tag, and are in go-i18n's JSON format. hashes.txt outlasts the hashes
// in them, which Weblate drops.
//
//go:embed *.json hashes.txt
var Files embed.FS
