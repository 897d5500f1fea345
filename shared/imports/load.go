package imports

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/shared/tabular"
)

// Flags is the command line of every import. Embed it in a kong command.
type Flags struct {
	File        string `arg:"" help:"CSV (may be zipped or gzipped), an .xlsx or .ods workbook, or the output of a database client."`
	DryRun      bool   `help:"Check the file and say what would change, but change nothing."`
	Replace     bool   `help:"The file is the full list: whatever it lacks stops being active. Nothing is deleted."`
	SkipInvalid bool   `help:"Import the good rows, and write the faulty ones with their causes to a file."`
	Rejects     string `placeholder:"FILE" help:"Where --skip-invalid writes. By default beside the file, as FILE.rejected.csv. Never overwritten."`

	RegionCodes      string `placeholder:"SYSTEM" help:"Which numbers the file gives the regions: health (10 is Piemonte) or istat (10 is Umbria). By default health, unless the file shows otherwise."`
	AcceptMassChange bool   `help:"Go on even if the file changes something grave for an implausible share, such as taking cover from most people."`
}

// Run is [Flags.Load] for a command: it prints the summary, and shows progress on a terminal.
func (f Flags) Run(ctx context.Context, db *postgres.DB, kind Kind) error {
	summary, err := f.load(ctx, db, kind, terminal(os.Stderr))
	if err == nil {
		fmt.Print(summary)
	}
	return err
}

// Load imports the file. Faulty rows give a [*Refusal], and implausible changes a [*MassChange].
// The pool must have no statement time-out.
func (f Flags) Load(ctx context.Context, db *postgres.DB, kind Kind) (Summary, error) {
	return f.load(ctx, db, kind, io.Discard)
}

func (f Flags) load(ctx context.Context, db *postgres.DB, kind Kind, screen io.Writer) (Summary, error) {
	info, err := os.Stat(f.File)
	switch {
	case err != nil:
		return Summary{}, err
	case !slices.Contains([]tabular.RegionCodes{"", tabular.HealthCodes, tabular.ISTATCodes}, tabular.RegionCodes(f.RegionCodes)):
		return Summary{}, cli.BadSetting("--region-codes", errors.New("write health or istat"))
	case f.Rejects != "" && !f.SkipInvalid:
		return Summary{}, errors.New("--rejects needs --skip-invalid")
	case f.SkipInvalid && !info.Mode().IsRegular():
		return Summary{}, errors.New("--skip-invalid reads the file twice, so it needs an ordinary file")
	}
	conn, err := db.Connx(ctx)
	if err != nil {
		return Summary{}, err
	}
	defer conn.Close()

	j := &job{Flags: f, kind: kind, conn: conn, progress: newProgress(screen, info.Size())}
	defer j.progress.clear()
	var now time.Time
	if err := conn.GetContext(ctx, &now, `SELECT clock_timestamp()`); err != nil {
		return Summary{}, fmt.Errorf("read the database's clock: %w", err)
	}
	j.options = tabular.Options{RegionCodes: tabular.RegionCodes(f.RegionCodes), Today: rome.DateOf(now)}
	if info.Mode().IsRegular() { // A pipe could not be read again.
		j.shortcut, j.sieve = kind.Shortcut, kind.Sieve
	}
	if err = j.attempt(ctx); errors.Is(err, errLongWay) {
		j.shortcut, j.sieve = nil, nil
		err = j.attempt(ctx)
	}
	switch {
	case err == nil:
		return j.summary, nil
	case j.committing:
		return Summary{}, fmt.Errorf("%s: the commit was not confirmed, so import it again, which does no harm: %w", f.File, err)
	case ctx.Err() != nil:
		err = errors.New("interrupted")
	}
	return Summary{}, fmt.Errorf("%s: nothing was changed: %w", f.File, err)
}
