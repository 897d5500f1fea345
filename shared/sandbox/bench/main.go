// Bench measures the real binaries on loopback with durable commits, each figure beside its floor
// in the same run. It checks every result, and fails on a wrong one, never on a slow one.
package main

import (
	"context"
	"fmt"
	"os"
	"runtime"
	"slices"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/sandbox/tools/database"
	"pregresso/shared/sandbox/tools/program"
)

type bench struct {
	Rows        []string          `default:"journeys,import,delivery,gate,report" enum:"journeys,import,delivery,gate,report" help:"What to measure, of: ${enum}."`
	People      int               `default:"1000000" help:"People in the registry, up to 17 million (${default})."`
	Oppositions int               `default:"300000" help:"Oppositions to seal, and for the gate to block (${default})."`
	Decisions   int               `default:"3000000" help:"Decisions under the monitoring report (${default})."`
	Tenfold     bool              `help:"Run the import and the delivery at ten times the size too."`
	Clients     int               `default:"16" help:"Concurrent clients of the portal, the gate and pgbench (${default})."`
	Seconds     int               `default:"20" help:"How long each load runs (${default})."`
	Protocol    string            `default:"prepared" enum:"simple,prepared" help:"How pgbench sends its statements, of: ${enum} (${default})."`
	Postgres    map[string]string `default:"shared_buffers=1GB;max_wal_size=8GB" placeholder:"NAME=VALUE;..." help:"PostgreSQL's settings (${default})."`
	Settings    []string          `name:"set" sep:"none" placeholder:"NAME=VALUE" help:"A setting for the portal and the worker. It can be repeated."`
	floorSettings

	server  *database.Server
	bin     string
	figures []figure
}

func main() {
	cli.Run(cli.Parser("bench", "Measures Pregresso against what PostgreSQL and the network alone can do.", &bench{}))
}

// Validate is called by the command line's parser.
func (b *bench) Validate() error {
	largest := max(b.People, b.Oppositions)
	if b.Tenfold {
		largest *= 10
	}
	if min(b.People, b.Oppositions, b.Decisions, b.Clients, b.Seconds) < 1 || largest > mostPeople {
		return fmt.Errorf("sizes must be positive, and come to at most %d people", mostPeople)
	}
	if least := 10 * (b.Clients + veterans); b.People < least && slices.Contains(b.Rows, "journeys") {
		return fmt.Errorf("journeys need at least %d people", least)
	}
	return nil
}

// Run prints each figure as it comes, then all of them as a table.
func (b *bench) Run(ctx context.Context) (err error) {
	if b.FloorListen != "" {
		return b.serveFloor(ctx, b.Clients)
	}
	if b.bin, err = program.BuildAll("portal", "worker"); err != nil {
		return err
	}
	if b.server, err = database.Start(ctx, database.Options{Parameters: b.Postgres}); err != nil {
		return err
	}
	defer b.server.Close()
	fmt.Printf("%s/%s, %d processors, %s, %s", runtime.GOOS, runtime.GOARCH, runtime.NumCPU(), runtime.Version(), b.server.Tool("postgres").Run(ctx, "--version").Output)

	for _, row := range []struct {
		name    string
		measure func(context.Context) error
	}{{"journeys", b.journeys}, {"import", b.imports}, {"delivery", b.deliveries}, {"gate", b.gate}, {"report", b.report}} {
		if slices.Contains(b.Rows, row.name) {
			if err = row.measure(ctx); err != nil {
				err = fmt.Errorf("%s: %w", row.name, err)
				break
			}
		}
	}
	writeTable(os.Stdout, b.figures)
	return err
}

// atEachSize measures at a size and, if asked, at ten times that.
func (b *bench) atEachSize(work string, size int, measure func(size int) (time.Duration, error)) error {
	small, err := measure(size)
	if err != nil || !b.Tenfold {
		return err
	}
	large, err := measure(10 * size)
	if err == nil {
		b.note(figure{work: work + ": ten times the data", measured: seconds(large), floor: seconds(small), ratio: ratio(large, small), target: atMost(12)})
	}
	return err
}
