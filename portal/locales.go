package main

import (
	"fmt"
	"io/fs"
	"os"

	"pregresso/locales"
	"pregresso/portal/internal/locale"
)

type localesCommand struct {
	Check  localesCheckCommand  `cmd:"" help:"Report missing, unused and duplicate keys, changed placeholders, missing plural forms and outdated texts. Exits 1 if there are any."`
	Export localesExportCommand `cmd:"" help:"Copy the built-in locale files to a folder."`
	Stamp  localesStampCommand  `cmd:"" help:"Note in each translation that has no hash which Italian wording it was made from."`
}

type localesCheckCommand struct {
	Dir     string `arg:"" optional:"" type:"existingdir" help:"A folder of locale files. Without it, the built-in ones are checked."`
	Partial bool   `help:"The files override a few texts, so other keys may be missing."`
}

func (c localesCheckCommand) Run() error {
	var folder fs.FS = locales.Files
	if c.Dir != "" {
		folder = os.DirFS(c.Dir)
	}
	findings, err := locale.Check(folder, c.Partial)
	for _, finding := range findings {
		fmt.Println(finding)
	}
	if err != nil {
		return err
	}
	if len(findings) > 0 {
		return fmt.Errorf("faults in the locale files: %d", len(findings))
	}
	fmt.Println("The locale files are in order.")
	return nil
}

type localesExportCommand struct {
	Dir string `arg:"" help:"Where to put them. No file is overwritten."`
}

func (c localesExportCommand) Run() error { return locale.Export(c.Dir) }

type localesStampCommand struct {
	Dir string `arg:"" type:"existingdir" help:"A folder of locale files, which are rewritten."`
}

func (c localesStampCommand) Run() error {
	stamped, err := locale.Stamp(c.Dir)
	fmt.Println("Texts stamped:", stamped)
	return err
}
