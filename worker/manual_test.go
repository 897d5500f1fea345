package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"pregresso/shared/sandbox/tools/manual"
)

func TestTheManualMatchesTheHelp(t *testing.T) {
	manual.Check(t, new(commands).parser(), "worker-reference.md")
}

func TestTheSampleRegionsFileNeedsOnlyItsURLs(t *testing.T) {
	const sample = "../docs/deploy/regions.csv"
	s := newSite(t)
	s.worker(1, "import regions "+sample, "url")

	rows, err := os.ReadFile(sample)
	s.Must(err)
	filled := filepath.Join(s.Dir, "filled.csv")
	s.Must(os.WriteFile(filled, []byte(strings.ReplaceAll(string(rows), ",\n", ",https://region.example/notify\n")), 0o600))
	s.exec(`UPDATE regions SET url = ''`)
	s.worker(0, "import regions "+filled)
	s.await(`SELECT bool_and(url = 'https://region.example/notify') FROM regions`)
}
