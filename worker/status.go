package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"slices"
	"text/tabwriter"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/consent"
	"pregresso/shared/postgres"
	"pregresso/shared/rome"
	"pregresso/worker/internal/blocklist"
	"pregresso/worker/internal/notify"
)

type statusCommand struct {
	JSON bool `help:"Print JSON, for programs."`
}

type status struct {
	Regions           []notify.RegionStatus `json:"regions"`
	OverdueWindows    int                   `json:"overdue_windows"` // Ended, and not yet sealed.
	Holds             []consent.Hold        `json:"holds"`
	UnreadableRecords int                   `json:"unreadable_records"` // People whom seals pass over.
	UnpublishedSeals  int                   `json:"unpublished_seals"`
	BlockList         *listStatus           `json:"blocklist"`
}

type listStatus struct {
	Version     int       `json:"version"`
	PublishedAt time.Time `json:"published_at"`
	Entries     int       `json:"entries"`
}

// Run exits with 0 whatever the state: `once` and the metrics are for alarms.
func (c *statusCommand) Run(ctx context.Context, core *cli.Core) error {
	db, err := core.Open(ctx, postgres.Options{Connections: 1})
	if err != nil {
		return err
	}
	defer db.Close()
	s, err := readStatus(ctx, db)
	if err != nil {
		return err
	}
	if !c.JSON {
		return s.print()
	}
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetIndent("", "  ")
	return encoder.Encode(s)
}

func readStatus(ctx context.Context, db *postgres.DB) (s status, err error) {
	if s.Regions, err = notify.Status(ctx, db); err != nil {
		return s, err
	}
	if s.UnpublishedSeals, err = blocklist.Unpublished(ctx, db); err != nil {
		return s, err
	}
	if s.OverdueWindows, err = overdueWindows(ctx, db); err != nil {
		return s, err
	}
	if s.Holds, err = consent.NewRegister(db, nil).Holds(ctx); err != nil {
		return s, err
	}
	if s.UnreadableRecords, err = unreadableRecords(ctx, db); err != nil {
		return s, err
	}
	newest, err := blocklist.Load(ctx, db, blocklist.Newest)
	if errors.Is(err, blocklist.ErrNone) {
		return s, nil
	}
	s.BlockList = &listStatus{newest.Version, newest.PublishedAt, newest.Entries}
	return s, err
}

// overdueWindows counts those that have ended and are not sealed.
func overdueWindows(ctx context.Context, db *postgres.DB) (count int, err error) {
	err = db.GetContext(ctx, &count, `SELECT count(*) FROM windows WHERE seal_id IS NULL AND closes_at <= clock_timestamp()`)
	return count, err
}

const unreadableAdvice = "People whose record in the live registry cannot be read: %d. `portal people pending` says who they are"

func unreadableRecords(ctx context.Context, db *postgres.DB) (count int, err error) {
	err = db.GetContext(ctx, &count, `SELECT count(*) FROM unreadable_records`)
	return count, err
}

func (s status) print() error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "REGION\tACKNOWLEDGED\tWAITING\tPARKED\tLAST ERROR")
	var acknowledged, waiting, parked int
	for _, r := range s.Regions {
		fmt.Fprintf(table, "%s %s\t%d\t%d\t%d\t%s\n", r.Region, r.Name, r.Acknowledged, r.Waiting, r.Parked, lastError(r))
		acknowledged, waiting, parked = acknowledged+r.Acknowledged, waiting+r.Waiting, parked+r.Parked
	}
	fmt.Fprintf(table, "All\t%d\t%d\t%d\t\n\n", acknowledged, waiting, parked)

	if list := s.BlockList; list != nil {
		fmt.Fprintf(table, "Block list: version %d of %s; entries: %d.\n", list.Version, romeTime(list.PublishedAt), list.Entries)
	} else {
		fmt.Fprintln(table, "Block list: none yet.")
	}
	for _, hold := range s.Holds {
		fmt.Fprintln(table, hold)
	}
	if s.OverdueWindows > 0 && !slices.ContainsFunc(s.Holds, func(hold consent.Hold) bool { return hold.Ended }) {
		fmt.Fprintf(table, "Windows ended and not yet sealed: %d. Is a worker running?\n", s.OverdueWindows)
	}
	if s.UnreadableRecords > 0 {
		fmt.Fprintf(table, unreadableAdvice+".\n", s.UnreadableRecords)
	}
	if s.UnpublishedSeals > 0 {
		fmt.Fprintf(table, "Seals not yet published: %d. Each waits for its messages to be acknowledged.\n", s.UnpublishedSeals)
	}
	if parked > 0 {
		fmt.Fprintln(table, "Parked messages wait for `worker retry`.")
	}
	return table.Flush()
}

func lastError(r notify.RegionStatus) string {
	if r.LastError == nil {
		return "-"
	}
	text := romeTime(*r.LastErrorAt) + " " + r.LastError.String()
	switch {
	case r.Waiting+r.Parked == 0:
		text += " (since resolved)"
	case r.PausedUntil != nil:
		text += " (paused until " + romeTime(*r.PausedUntil) + ")"
	}
	return text
}

func romeTime(t time.Time) string { return t.In(rome.Zone).Format(time.DateTime + " MST") }
