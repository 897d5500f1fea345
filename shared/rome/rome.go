// Package rome is the service's calendar: every day begins and ends in Europe/Rome.
package rome

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"time"
	_ "time/tzdata" // A deadline must not depend on the host's zone files.
)

// Zone is Europe/Rome.
var Zone = func() *time.Location {
	zone, err := time.LoadLocation("Europe/Rome")
	if err != nil {
		panic(err)
	}
	return zone
}()

// Date is a day in Rome. The zero Date means "not known", and is NULL in the database.
type Date struct {
	Year  int
	Month time.Month
	Day   int
}

// Days runs from First to Last, both included. The zero Days has none.
type Days struct{ First, Last Date }

// DateOf returns the day on which t falls in Rome.
func DateOf(t time.Time) Date { return dateIn(t.In(Zone)) }

// NewDate returns the date, and whether the calendar has it.
func NewDate(year, month, day int) (Date, bool) {
	d := Date{year, time.Month(month), day}
	// Imports call this for every date, and only the end of February needs the calendar.
	plain := month >= 1 && month <= 12 && day >= 1 && day <= [...]int{31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31}[month-1]
	return d, year >= 1 && year <= 9999 && (plain || d == d.Add(0, 0))
}

// ParseDate reads yyyy-mm-dd.
func ParseDate(s string) (Date, error) {
	t, err := time.Parse(time.DateOnly, s)
	if err != nil {
		return Date{}, errNotADate
	}
	return dateIn(t), nil
}

// The parser's own error quotes its input, which may be a birth date.
var errNotADate = errors.New("not a date of the form yyyy-mm-dd")

func dateIn(t time.Time) Date {
	year, month, day := t.Date()
	return Date{year, month, day}
}

// IsZero reports whether the date is unknown.
func (d Date) IsZero() bool { return d == Date{} }

// Add moves the date by whole years and days. A 29 February that the year lacks becomes 1 March.
func (d Date) Add(years, days int) Date {
	return dateIn(time.Date(d.Year+years, d.Month, d.Day+days, 0, 0, 0, 0, time.UTC))
}

// Start is the first instant of the day.
func (d Date) Start() time.Time { return time.Date(d.Year, d.Month, d.Day, 0, 0, 0, 0, Zone) }

// End is the first instant after the day.
func (d Date) End() time.Time { return d.Add(0, 1).Start() }

// String writes yyyy-mm-dd.
func (d Date) String() string {
	text := []byte("0000-00-00") // By hand, because an import writes millions.
	n := d.Year*10000 + int(d.Month)*100 + d.Day
	for _, place := range []int{9, 8, 6, 5, 3, 2, 1, 0} {
		text[place] += byte(n % 10)
		n /= 10
	}
	return string(text)
}

// Value implements [driver.Valuer].
func (d Date) Value() (driver.Value, error) {
	if d.IsZero() {
		return nil, nil
	}
	return d.String(), nil
}

// Scan reads a column of type date.
func (d *Date) Scan(src any) error {
	switch v := src.(type) {
	case nil:
		*d = Date{}
	case time.Time:
		*d = dateIn(v)
	default:
		return fmt.Errorf("cannot read a date from %T", src)
	}
	return nil
}
