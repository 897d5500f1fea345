package main

import (
	"context"
	"fmt"
	"iter"
	"strings"
	"time"

	"pregresso/shared/sandbox/tools/madeup"
)

// floorTable takes the people file as it is, under the same primary key as the table of people.
const floorTable = `CREATE TABLE floor (id text COLLATE "C" PRIMARY KEY, region text, assisted boolean, card_number text, card_expiry date,
	stp_region text, stp_issued date, birth_date date, reactivated_on date, died_on date, previous_ids text)`

const sorted = "Import, sorted"

// imports measures a file in the order of its codes and one in no order, as an index finds the first much easier.
func (b *bench) imports(ctx context.Context) error {
	measure := func(work string, order func(i, count int) int) error {
		return b.atEachSize(work, b.People, func(size int) (took time.Duration, err error) {
			err = b.onStage(ctx, func(s stage) error {
				took, err = s.importPeople(ctx, fmt.Sprintf("%s, %d people", work, size), size, crowd(size, order))
				return err
			})
			return took, err
		})
	}
	if err := measure(sorted, inOrder); err != nil {
		return err
	}
	return measure("Import, unsorted", scattered)
}

func (s stage) importPeople(ctx context.Context, work string, size int, people iter.Seq[madeup.Person]) (time.Duration, error) {
	file, err := s.writePeople(people)
	if err != nil {
		return 0, err
	}
	if err := s.settle(ctx, floorTable); err != nil {
		return 0, err
	}
	start := time.Now()
	if err := s.psql(ctx, "bench", fmt.Sprintf(`\copy floor FROM '%s' CSV HEADER`, file)); err != nil {
		return 0, err
	}
	floor := time.Since(start)
	if err := s.settle(ctx, `DROP TABLE floor`); err != nil {
		return 0, err
	}

	took, peak, err := s.timed(ctx, "portal", "import", "people", file)
	if err != nil {
		return 0, err
	}
	if err := s.settle(ctx); err != nil {
		return 0, err
	}
	again, peakAgain, err := s.timed(ctx, "portal", "import", "people", "--replace", file)
	if err != nil {
		return 0, err
	}
	second := figure{work + ": again, with --replace", seconds(again), seconds(floor), ratio(again, floor), atMost(2)}
	if !strings.HasPrefix(work, sorted) { // Only a sorted file can be compared run by run.
		second = figure{work: second.work, measured: second.measured, floor: second.floor, ratio: second.ratio}
	}
	s.note(
		figure{work, seconds(took), seconds(floor), ratio(took, floor), atMost(2)},
		second,
		memory(work, max(peak, peakAgain), 150),
	)
	return took, s.expect(ctx, size, `SELECT count(*) FROM people`)
}
