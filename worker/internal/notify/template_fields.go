package notify

import (
	"errors"
	"regexp"
	"strings"
	"time"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
)

// field is what a placeholder stands for.
type field func(Message, ident.Region) string

var (
	plainFields = map[string]field{
		"patient_id":  func(m Message, _ ident.Region) string { return m.PatientID },
		"patient_oid": patientOID,
		"message_id":  func(m Message, _ ident.Region) string { return m.MessageID },
		"region":      func(_ Message, region ident.Region) string { return string(region) },
	}
	timeFields = map[string]*time.Location{"opposed_at": rome.Zone, "opposed_at_utc": time.UTC}

	// A time's pattern is written as in the national specifications.
	timePattern = regexp.MustCompile(`^(yyyy|MM|dd|HH|mm|ss|XXX?|[-/:.T ])+Z?$`)
	timeLayout  = strings.NewReplacer("yyyy", "2006", "MM", "01", "dd", "02", "HH", "15", "mm", "04", "ss", "05", "XXX", "Z07:00", "XX", "-0700")
)

func parseField(placeholder string) (field, error) {
	name, pattern, _ := strings.Cut(strings.TrimSpace(placeholder), " ")
	if f := plainFields[name]; f != nil && pattern == "" {
		return f, nil
	}
	zone, layout := timeFields[name], time.RFC3339
	switch pattern = strings.TrimSpace(pattern); {
	case zone == nil:
		return nil, errors.New("the placeholders are {{patient_id}}, {{patient_oid}}, {{message_id}}, {{region}}, {{opposed_at}} and {{opposed_at_utc}}")
	case pattern == "":
	case !timePattern.MatchString(pattern):
		return nil, errors.New("a time's pattern is made of yyyy MM dd HH mm ss, XXX or XX for the offset, and the signs - / : . T")
	case strings.HasSuffix(pattern, "Z") && zone != time.UTC:
		return nil, errors.New("only {{opposed_at_utc}} can end in Z")
	case !statesADay(pattern):
		return nil, errors.New("a time's pattern needs yyyy, MM and dd, and then may add HH, mm and ss, once each: MM is the month, and mm the minutes")
	default:
		layout = timeLayout.Replace(pattern)
	}
	return func(m Message, _ ident.Region) string { return m.OpposedAt.In(zone).Format(layout) }, nil
}

// statesADay reports whether a pattern has each part at most once, and none without the larger ones.
// A month mistaken for the minutes always breaks that.
func statesADay(pattern string) bool {
	larger := 1
	for _, part := range []string{"yyyy", "MM", "dd", "HH", "mm", "ss"} {
		count := strings.Count(pattern, part)
		if count > larger {
			return false
		}
		larger = count
	}
	return strings.Contains(pattern, "dd")
}

// patientOID names the issuer of the code, for the form ID^^^&OID&ISO.
func patientOID(m Message, _ ident.Region) string {
	if ident.ID(m.PatientID).IsSTP() {
		return "2.16.840.1.113883.2.9.4.3.17"
	}
	return "2.16.840.1.113883.2.9.4.3.2"
}
