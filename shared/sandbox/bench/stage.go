package main

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

const (
	mostPeople = 17_000_000
	period     = "bench"
)

var (
	recipients = ident.Regions()
	today      = rome.DateOf(time.Now())
)

// person is the nth. Their codes rise with n, and their ages are spread evenly up to 100.
func person(n int) madeup.Person {
	p := madeup.WithCard(n, recipients[n%len(recipients)])
	if p.BirthDate = today.Add(-n%100, -180); isNewAdult(n) {
		p.BirthDate = today.Add(-18, -10)
	}
	return p
}

func isNewAdult(n int) bool { return n%1000 == 18 }

// scattered visits each number below count once, far from the one before. The factor is a prime above any count.
func scattered(i, count int) int { return i * 2_654_435_761 % count }

func inOrder(i, _ int) int { return i }

func crowd(count int, order func(i, count int) int) iter.Seq[madeup.Person] {
	return func(yield func(madeup.Person) bool) {
		for i := range count {
			if !yield(person(order(i, count))) {
				return
			}
		}
	}
}

// stage is one measurement's own installation.
type stage struct {
	*world.World
	*bench
}

// onStage gives work a new database with an open period, and drops it afterwards.
func (b *bench) onStage(ctx context.Context, work func(stage) error) error {
	dir, err := os.MkdirTemp("", "pregresso-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := b.psql(ctx, "postgres", `DROP DATABASE IF EXISTS bench WITH (FORCE)`, `CREATE DATABASE bench`); err != nil {
		return err
	}
	w, err := world.New(world.Config{Bin: b.bin, Dir: dir, DatabaseURL: b.server.URL("bench"), Secret: fmt.Sprintf("%x", rand.Text()+rand.Text())})
	if err != nil {
		return err
	}
	defer w.Close()
	w.Set(b.Settings...)
	if err := w.Install(ctx); err != nil {
		return err
	}
	if err := w.OpenPeriod(ctx, period, "--max-outage", "24h"); err != nil {
		return err
	}
	return work(stage{w, b})
}

func (b *bench) psql(ctx context.Context, name string, commands ...string) error {
	args := []string{"--no-psqlrc", "--set=ON_ERROR_STOP=1", "--dbname", b.server.URL(name)}
	for _, command := range commands {
		args = append(args, "--command", command)
	}
	return b.server.Tool("psql").Run(ctx, args...).Err()
}

// settle runs commands, then keeps the work that the set-up left for later out of the measurement.
func (s stage) settle(ctx context.Context, commands ...string) error {
	return s.psql(ctx, "bench", append(commands, `VACUUM ANALYZE`, `CHECKPOINT`)...)
}

// populate imports people, of whom the first opposed have opposed in the period.
func (s stage) populate(ctx context.Context, people, opposed int) error {
	write := func(file io.Writer) error { return madeup.WriteCSV(file, crowd(people, inOrder)) }
	if err := s.Import(ctx, write, "portal", "import", "people"); err != nil {
		return err
	}
	// People decide in no particular order.
	return s.settle(ctx, addDecisions(fmt.Sprintf(`
		SELECT id, region, 'opposed' AS value, now() AS at FROM (SELECT * FROM people ORDER BY id LIMIT %d) first ORDER BY md5(id)`, opposed)))
}

// addDecisions is SQL that writes a query's id, region, value and at into the register. Millions
// through the portal would take an hour.
func addDecisions(query string) string {
	return `INSERT INTO decisions (person_id, value, decided_at, actor_id, actor_role, via, delegated, region, window_id, notice_version, receipt)
		SELECT id, value, at, id, 'ASS', 'card', false, region, (SELECT max(id) FROM windows), 'bench', upper(left(md5(id || value || at), 16))
		FROM (` + query + `) made_up`
}

func (s stage) writePeople(people iter.Seq[madeup.Person]) (string, error) {
	file, err := os.Create(filepath.Join(s.Dir, "people.csv"))
	if err != nil {
		return "", err
	}
	buffered := bufio.NewWriterSize(file, 1<<20)
	return file.Name(), errors.Join(madeup.WriteCSV(buffered, people), buffered.Flush(), file.Close())
}

// expect fails unless a query gives the count that the work should have left.
func (s stage) expect(ctx context.Context, want int, query string) error {
	var got int
	if err := s.DB.GetContext(ctx, &got, query); err != nil || got == want {
		return err
	}
	return fmt.Errorf("%s gives %d, not %d", query, got, want)
}

// timed runs a command to its end, and returns its time and its peak memory.
func (s stage) timed(ctx context.Context, line ...string) (took time.Duration, peak int64, err error) {
	start := time.Now()
	process, err := s.Start(line...)
	if err != nil {
		return 0, 0, err
	}
	for {
		peak = max(peak, process.PeakMemory())
		select {
		case <-ctx.Done():
			return 0, 0, ctx.Err()
		case <-process.Done():
			return time.Since(start), peak, process.Stop().Err()
		case <-time.After(10 * time.Millisecond):
		}
	}
}

var transactionRate = regexp.MustCompile(`tps = ([\d.]+)`)

// pgbench returns the transactions a second of a script.
func (s stage) pgbench(ctx context.Context, script ...string) (float64, error) {
	path := filepath.Join(s.Dir, "floor.sql")
	if err := os.WriteFile(path, []byte(strings.Join(script, "\n")+";\n"), 0o600); err != nil {
		return 0, err
	}
	result := s.server.Tool("pgbench").Run(ctx, "--no-vacuum", "--file", path, "--protocol", s.Protocol,
		"--client", strconv.Itoa(s.Clients), "--jobs=2", "--time", strconv.Itoa(s.Seconds), s.DatabaseURL)
	found := transactionRate.FindStringSubmatch(result.Output)
	if result.Code != 0 || found == nil {
		return 0, fmt.Errorf("pgbench: %s", result.Output)
	}
	return strconv.ParseFloat(found[1], 64)
}
