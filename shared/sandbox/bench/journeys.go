package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"pregresso/shared/sandbox/tools/program"
)

const (
	turns = 5
	// veterans have each opposed and revoked until they have longHistory decisions.
	veterans, longHistory = 1500, 1000
)

// journeys takes a new person each time through a first opposition.
func (b *bench) journeys(ctx context.Context) error {
	return b.onStage(ctx, func(s stage) error {
		if err := s.populate(ctx, b.People, 0); err != nil {
			return err
		}
		if err := s.settle(ctx, journeyTable); err != nil {
			return err
		}
		portalAddress, floorAddress := program.FreeAddress(), program.FreeAddress()
		process, err := s.ServePortal(portalAddress)
		if err != nil {
			return err
		}
		portal := &course{bench: b, address: portalAddress}
		if _, err := portal.run(ctx, b.Clients); err != nil {
			return err
		}
		server, err := s.startFloor(floorAddress, portal.page)
		if err != nil {
			return err
		}
		defer server.Stop()
		floor := &course{bench: b, address: floorAddress}

		floors, rates, ratios, err := takeTurns(ctx, floor, portal, (b.People-b.Clients-2*veterans)/turns)
		if err != nil {
			return err
		}
		if err := s.expect(ctx, portal.done, `SELECT count(*) FROM decisions`); err != nil {
			return err
		}
		if err := s.expect(ctx, floor.done, `SELECT count(*) FROM floor`); err != nil {
			return err
		}
		b.note(
			figure{fmt.Sprintf("Journeys, %d people (ratios from %.2f to %.2f)", b.People, slices.Min(ratios), slices.Max(ratios)),
				perSecond(percentile(rates, 50), "journeys"), perSecond(percentile(floors, 50), "journeys"), percentile(ratios, 50), atLeast(0.45)},
			limit("Journeys: 99th percentile of a request", milliseconds(percentile(portal.times, 99)), 100, "ms"),
			memory("Journeys", process.PeakMemory(), 150),
		)
		return s.longHistories(ctx, portal)
	})
}

// takeTurns runs two courses in turn, so that a busy moment of the machine falls on both. It returns
// each one's rates, and the second's as a share of the first's.
func takeTurns(ctx context.Context, first, second *course, most int) (firsts, seconds, ratios []float64, err error) {
	for range turns {
		one, err := first.run(ctx, most)
		if err != nil {
			return nil, nil, nil, err
		}
		other, err := second.run(ctx, most)
		if err != nil {
			return nil, nil, nil, err
		}
		firsts, seconds, ratios = append(firsts, one), append(seconds, other), append(ratios, other/one)
	}
	return firsts, seconds, ratios, nil
}

func (s stage) startFloor(address string, page []byte) (*program.Process, error) {
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	path := filepath.Join(s.Dir, "floor.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		return nil, err
	}
	return program.Program{Path: self}.With("FLOOR_LISTEN="+address, "FLOOR_DATABASE="+s.DatabaseURL, "FLOOR_PAGE="+path).Serve(address)
}

// longHistories compares the journeys of people with many earlier decisions with as many first ones.
func (s stage) longHistories(ctx context.Context, portal *course) error {
	ids := make([]string, veterans)
	for i := range ids {
		ids[i] = string(person(scattered(portal.done+i, s.People)).ID)
	}
	err := s.settle(ctx, addDecisions(fmt.Sprintf(`
		SELECT id, region, (ARRAY['revoked', 'opposed'])[1 + n %% 2] AS value, now() - (%[1]d - n) * interval '1 ms' AS at
		FROM people, generate_series(1, %[1]d) n WHERE id = ANY (string_to_array('%[2]s', ' ')) ORDER BY n`, longHistory, strings.Join(ids, " "))),
		`SELECT roll_up(1000000)`)
	if err != nil {
		return err
	}
	newcomers := &course{bench: s.bench, address: portal.address, done: portal.done + veterans}
	long, first, ratios, err := takeTurns(ctx, portal, newcomers, veterans/turns)
	if err != nil {
		return err
	}
	s.note(figure{fmt.Sprintf("A journey's time after %d decisions (ratios from %.2f to %.2f)", longHistory, slices.Min(ratios), slices.Max(ratios)),
		perSecond(percentile(long, 50), "journeys"), perSecond(percentile(first, 50), "first journeys"), percentile(ratios, 50), atMost(1.5)})
	return nil
}

// course is the journeys made to one server.
type course struct {
	*bench
	address string
	done    int
	times   []time.Duration
	page    []byte // A decision page, as the server sent it.
}

// run makes up to most journeys in one turn's time, and returns how many that was a second.
func (c *course) run(ctx context.Context, most int) (float64, error) {
	idle := make(chan *client, c.Clients)
	defer func() {
		for range len(idle) {
			finished := <-idle
			c.times, c.page = append(c.times, finished.times...), slices.MaxFunc([][]byte{c.page, finished.page.Bytes()}, byLength)
			_ = finished.conn.Close()
		}
	}()
	for range c.Clients {
		connected, err := dial(ctx, c.address)
		if err != nil {
			return 0, err
		}
		idle <- connected
	}
	done, took, err := c.load(ctx, c.duration()/turns, most, func(_ context.Context, i int) error {
		next := <-idle
		defer func() { idle <- next }()
		return next.journey(person(scattered(c.done+i, c.People)))
	})
	c.done += done
	return rate(done, took), err
}

func byLength(a, b []byte) int { return len(a) - len(b) }
