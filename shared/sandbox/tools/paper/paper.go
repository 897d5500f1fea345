// Package paper reads a PDF as a person with a phone would: rendered in grey, by tools that are not ours.
package paper

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/page"

	"pregresso/shared/sandbox/tools/browser"
)

// Sheet is what can be read on paper.
type Sheet struct {
	Text  string // With one space between words.
	QR    string
	Pages int
}

// Print prints a browser's page on A4, and reads it.
func Print(t testing.TB, p *browser.Page, name string) Sheet {
	t.Helper()
	// Printing does not wait for an image that is on its way, as it may still be on a busy machine.
	p.WaitUntil(`[...document.images].every(image => image.loading === "lazy" || image.complete)`)
	return Read(t, browser.Call(p, page.PrintToPDF, page.PrintToPDFParams{PaperWidth: 8.27, PaperHeight: 11.69}).Data, name)
}

// Read fails the test unless the first page has a QR code. It keeps that page as name.png in the
// folder that SCREENSHOTS names, if it is set.
func Read(t testing.TB, pdf []byte, name string) Sheet {
	t.Helper()
	dir := t.TempDir()
	file := filepath.Join(dir, "sheet.pdf")
	if err := os.WriteFile(file, pdf, 0o600); err != nil {
		t.Fatal(err)
	}
	if kept := os.Getenv("SCREENSHOTS"); kept != "" {
		dir = kept
	}
	text := run(t, "pdftotext", file, "-")
	return Sheet{
		Text:  strings.Join(strings.Fields(text), " "),
		QR:    scan(t, file, filepath.Join(dir, name)),
		Pages: strings.Count(text, "\f"),
	}
}

// scan looks from several distances, as a phone does: at any one, a code's squares can fall badly on the pixels.
func scan(t testing.TB, file, picture string) string {
	t.Helper()
	for _, dotsPerInch := range []string{"120", "170", "260"} {
		run(t, "pdftoppm", "-png", "-gray", "-singlefile", "-r", dotsPerInch, file, picture)
		if text, err := command(t, "zbarimg", "--quiet", "--raw", "--nodbus", "-Sdisable", "-Sqrcode.enable", picture+".png").Output(); err == nil {
			return strings.TrimSpace(string(text))
		}
	}
	t.Fatalf("zbarimg finds no QR code in %s.png", picture)
	return ""
}

func command(t testing.TB, tool string, args ...string) *exec.Cmd {
	t.Helper()
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
		t.Skipf("no %s: install poppler-utils and zbar-tools to read PDFs", tool)
	}
	return exec.CommandContext(t.Context(), tool, args...)
}

func run(t testing.TB, tool string, args ...string) string {
	t.Helper()
	output, err := command(t, tool, args...).Output()
	if err != nil {
		t.Fatalf("%s %v: %v", tool, args, err)
	}
	return string(output)
}
