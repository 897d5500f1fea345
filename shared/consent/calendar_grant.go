package consent

import (
	"context"
	"errors"
	"fmt"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/people"
	"pregresso/shared/rome"
)

// MaxGrantDays bounds a granted window, during which the person's old documents wait.
const MaxGrantDays = 90

// Why a window is not granted.
var (
	ErrGrantDays = fmt.Errorf("a granted window lasts from 1 to %d days", MaxGrantDays)
	ErrNoRegion  = errors.New("the registry does not know this code, so there is no region to notify: check the code, or add the person to the registry first")
)

// Grant opens a personal window by every access path, from now through that many whole days after today.
func (r *Register) Grant(ctx context.Context, person people.Person, days int) (window Window, err error) {
	if days < 1 || days > MaxGrantDays {
		return Window{}, ErrGrantDays
	}
	if person.Region == "" {
		return Window{}, ErrNoRegion
	}
	err = r.asSealer(ctx, func(tx *sqlx.Tx) error {
		calendar, err := readCalendar(ctx, tx)
		if err != nil {
			return err
		}
		window = Window{Kind: Granted, Opens: calendar.Now, Closes: rome.DateOf(calendar.Now).Add(0, days).End()}
		return tx.GetContext(ctx, &window.ID, `INSERT INTO windows (kind, person_id, opens_at, closes_at) VALUES ($1, $2, $3, $4) RETURNING id`,
			window.Kind, person.GivenCode(), window.Opens, window.Closes)
	})
	return window, err
}
