package ebxml

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"pregresso/shared/ident"
	"pregresso/worker/internal/gate/patient"
)

const (
	// consentSlot is our own: in it the caller declares an earlier, specific consent.
	consentSlot = "urn:pregresso:priorConsent"
	regimeSlot  = "urn:ita:2022:administrativeRequest"
)

var (
	timeForm   = regexp.MustCompile(`^[0-9]{4}([0-9]{2}){0,5}$`)
	loincNames = []string{"2.16.840.1.113883.6.1", "urn:oid:2.16.840.1.113883.6.1", "http://loinc.org", "loinc"}
)

// Entry is what the metadata says about one document.
type Entry struct {
	ID string
	// Err is why the document cannot be read. The fields below then mean nothing.
	Err error

	PatientText string   // As the caller wrote it.
	Patient     ident.ID // Empty if PatientErr says why that is no fiscal code or STP code.
	PatientErr  error

	Created, ServiceStart, ServiceStop Time
	LOINC                              string // Empty if the type is not given, or is from another code system.
	PriorConsent                       bool
	Regimes                            []string // Of care, such as "SSN^Regime SSN".
	Lineage
}

// Time is a valid yyyyMMddHHmmss or a prefix of it, in no particular zone. It is empty if not given.
type Time string

// Earliest is the first instant that t can mean, and whether there is one.
func (t Time) Earliest(zone *time.Location) (time.Time, bool) {
	const layout = "20060102150405"
	if !timeForm.MatchString(string(t)) {
		return time.Time{}, false
	}
	instant, err := time.ParseInLocation(layout[:len(t)], string(t), zone)
	return instant, err == nil
}

func (d *document) entry() Entry {
	entry := Entry{ID: d.attr("id"), Regimes: slotValues(d.element, regimeSlot)}
	var errs [7]error
	entry.PatientText, errs[0] = d.patient()
	entry.Patient, entry.PatientErr = patient.ParseQualified(entry.PatientText)
	entry.Created, errs[1] = d.time("creationTime")
	entry.ServiceStart, errs[2] = d.time("serviceStartTime")
	entry.ServiceStop, errs[3] = d.time("serviceStopTime")
	entry.LOINC, errs[4] = d.loinc()
	entry.PriorConsent, errs[5] = d.priorConsent()
	if entry.Created == "" {
		errs[6] = errors.New("the slot creationTime is missing")
	}
	entry.Err = cmp.Or(errs[:]...)
	return entry
}

func (d *document) patient() (string, error) {
	if len(d.patients) != 1 {
		return "", fmt.Errorf("the document has %d patient identifiers, and needs one", len(d.patients))
	}
	return d.patients[0].attr("value"), nil
}

func (d *document) time(name string) (Time, error) {
	value, err := slot(d.element, name)
	if _, valid := Time(value).Earliest(time.UTC); value != "" && !valid {
		return "", fmt.Errorf("the slot %s must be a time as yyyyMMddHHmmss, or a prefix of whole parts", name)
	}
	return Time(value), err
}

func (d *document) loinc() (string, error) {
	switch len(d.types) {
	case 0:
		return "", nil
	case 1:
		system, err := slot(d.types[0], "codingScheme")
		if system != "" && !slices.Contains(loincNames, strings.ToLower(system)) {
			return "", nil
		}
		return d.types[0].attr("nodeRepresentation"), err
	}
	return "", errors.New("the document has more than one type code")
}

func (d *document) priorConsent() (bool, error) {
	value, err := slot(d.element, consentSlot)
	if value != "" && value != "true" && value != "false" {
		return false, fmt.Errorf("the slot %s must be true or false", consentSlot)
	}
	return value == "true", err
}
