package tabular

import (
	"errors"
	"regexp"
	"strings"
	"time"

	"pregresso/shared/rome"
)

var (
	weekday = regexp.MustCompile(`(?i)^(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mer|gio|ven|sab|dom)\pL*|marted\pL+)[.,']* +`)
	// A day, then its time: ISO 8601, or as SAS, Oracle, Db2, SQL Server, Java and JavaScript print it.
	withClock = regexp.MustCompile(`(?i)^(.{5,}?\d|.{5}|\D{3} \d)(?:T|[ ,:_-]+(?:alle |ore )?)(\d\d?)[:.](\d\d)(?:[:.]\d\d(?:[.,:]\d+)?)?(?: *([AP])\.?M\.?)?((?:\D.*)?)$`)
	// The same without separators, as in HL7: 20290530220000+0000.
	compactClock = regexp.MustCompile(`(?i)^([12]\d{3}[01]\d[0-3]\d|9999\d{4})[T ]?([0-2]\d)([0-5]\d)[0-5]\d(?:\.\d+)?()((?:\D.*)?)$`)
	// XML Schema's date has an offset, and is that day all the same.
	dayWithOffset = regexp.MustCompile(`^(\d{4}-\d\d-\d\d) ?(?:Z|[+-]\d\d?(?::?\d\d)?)$`)
	lateYear      = regexp.MustCompile(`^(.*?) (\d{4})$`)
	offset        = regexp.MustCompile(`^(?:UTC|GMT)? ?([+-])(\d\d?)(?::?(\d\d))?(?::\d\d)?(?:$|[ \[(])`)

	errZone = errors.New("the time zone or offset is not understood: write it as +02:00, or export the date alone")
)

var zones = map[string]*time.Location{
	"Z": time.UTC, "UTC": time.UTC, "GMT": time.UTC, "UT": time.UTC, "ETC/UTC": time.UTC, "Z[UTC]": time.UTC,
	"CET": time.FixedZone("", 1*3600), "CEST": time.FixedZone("", 2*3600),
}

// clock is a time of day. Without a zone it is Rome's, and does not matter.
type clock struct {
	hour, minute int
	zone         *time.Location
}

func (c clock) dayInRome(day rome.Date) rome.Date {
	return rome.DateOf(time.Date(day.Year, day.Month, day.Day, c.hour, c.minute, 0, 0, c.zone))
}

// isRomeMidnightInUTC knows 22:00 in summer and 23:00 in winter, where a tool has dropped the zone.
func (c clock) isRomeMidnightInUTC(day rome.Date) bool {
	instant := time.Date(day.Year, day.Month, day.Day, c.hour, c.minute, 0, 0, time.UTC)
	return c.zone == nil && c.hour >= 22 && instant.Equal(rome.DateOf(instant).Start())
}

func splitClock(text string) (day string, c clock, err error) {
	text = weekday.ReplaceAllString(text, "")
	if found := dayWithOffset.FindStringSubmatch(text); found != nil {
		return found[1], c, nil
	}
	found := compactClock.FindStringSubmatch(text)
	if found == nil {
		found = withClock.FindStringSubmatch(text)
	}
	if found == nil {
		return text, c, nil
	}
	day, c.hour, c.minute = found[1], smallNumber(found[2]), smallNumber(found[3])
	half, zone := strings.ToUpper(found[4]), found[5]
	if half != "" {
		c.hour = c.hour%12 + 12*strings.Index("AP", half)
	}
	if late := lateYear.FindStringSubmatch(zone); late != nil && len(dateParts.FindAllString(day, 3)) == 2 { // May 31 00:00:00 CEST 2029.
		day, zone = day+" "+late[2], late[1]
	}
	c.zone, err = readZone(strings.ToUpper(strings.TrimSpace(zone)))
	return day, c, err
}

// readZone refuses what it does not know: a zone that is dropped turns midnight in Rome into the day before.
func readZone(text string) (*time.Location, error) {
	text = strings.ReplaceAll(text, "−", "-")
	if zone, known := zones[text]; known || text == "" || text == "EUROPE/ROME" {
		return zone, nil
	}
	found := offset.FindStringSubmatch(text)
	if found == nil || smallNumber(found[2]) > 14 || smallNumber(found[3]) > 59 {
		return nil, errZone
	}
	seconds := smallNumber(found[2])*3600 + smallNumber(found[3])*60
	if found[1] == "-" {
		seconds = -seconds
	}
	return time.FixedZone("", seconds), nil
}
