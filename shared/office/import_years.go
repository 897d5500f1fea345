package office

import (
	"context"
	"fmt"
	"regexp"
	"strconv"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/tabular"
)

// The Ministry's list has a row for each ASL and year, long after the ASL is gone.
var (
	yearColumn = tabular.Column{Name: "year", Aliases: []string{"Anno", "Anno di riferimento", "Anno riferimento", "Anno rif."}}
	fourDigits = regexp.MustCompile(`(19|20)\d\d`)
)

// parseYear gives nil for a cell that names none.
func parseYear(row *tabular.Row) any {
	if year, err := strconv.Atoi(fourDigits.FindString(row.Code("year", 0))); err == nil {
		return year
	}
	return nil
}

// keepLastYear leaves each office's last row, and unlists those that are missing from their region's last year.
func keepLastYear(ctx context.Context, tx *sqlx.Tx) (note string, err error) {
	var rows struct{ Earlier, Gone int64 }
	err = tx.GetContext(ctx, &rows, `
		WITH dated AS (
			SELECT line, year < max(year) OVER (PARTITION BY code, region) AS earlier, year < max(year) OVER (PARTITION BY region) AS gone FROM staged
		), dropped AS (
			DELETE FROM staged WHERE line IN (SELECT line FROM dated WHERE earlier)
		), closed AS (
			UPDATE staged SET listed = false WHERE line IN (SELECT line FROM dated WHERE gone AND NOT earlier) AND EXISTS (SELECT FROM dated WHERE earlier)
		)
		SELECT count(*) FILTER (WHERE earlier) AS earlier, count(*) FILTER (WHERE gone AND NOT earlier) AS gone FROM dated`)
	switch {
	case rows.Earlier > 0:
		note = fmt.Sprintf("The file covers several years, and each region's last one counts. Offices missing from it, and so not active: %d.", rows.Gone)
	case rows.Gone > 0: // It may as well be the year in which each was founded.
		note = "The file covers several years, but has no office in more than one, so all were taken as current. If that is wrong, keep only the last year."
	}
	return note, err
}
