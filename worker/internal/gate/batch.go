package gate

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strings"
	"time"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"pregresso/shared/ident"
	"pregresso/shared/rome"
	"pregresso/worker/internal/gate/patient"
)

var (
	errTooMany     = fmt.Errorf("a request holds at most %d documents", maxCheckDocuments)
	errLongPatient = fmt.Errorf("an identifier has at most %d bytes", ident.MaxInput)
	errTime        = errors.New("not an RFC 3339 time with its offset, nor a date as yyyy-mm-dd")

	// ownPointer is as much of a pointer as is made of our names, and not of the caller's text.
	ownPointer = regexp.MustCompile(`^(/documents\b(/\d{1,4}\b(/(patient_id|created_at|service_start|service_end|type_code|prior_consent|care_regimes)$)?)?)?`)
)

// asked is a document as the caller writes it.
type asked struct {
	PatientID    string   `json:"patient_id"`
	CreatedAt    *string  `json:"created_at"`
	ServiceStart *string  `json:"service_start"`
	ServiceEnd   *string  `json:"service_end"`
	TypeCode     string   `json:"type_code"`
	PriorConsent bool     `json:"prior_consent"`
	CareRegimes  []string `json:"care_regimes"`
}

// batch stops reading at the first document too many.
type batch []asked

func (b *batch) UnmarshalJSONFrom(decoder *jsontext.Decoder) error {
	if open, err := decoder.ReadToken(); err != nil {
		return err
	} else if open.Kind() != '[' {
		return errors.New("not an array")
	}
	for *b = (batch{}); decoder.PeekKind() != ']'; {
		if len(*b) == maxCheckDocuments {
			return errTooMany
		}
		*b = append(*b, asked{})
		if err := json.UnmarshalDecode(decoder, &(*b)[len(*b)-1]); err != nil {
			return err
		}
	}
	_, err := decoder.ReadToken()
	return err
}

// readBatch refuses a member that is unknown or repeated, unlike encoding/json: a misspelt
// service_end would make an old document look new.
func readBatch(body []byte, policy Policy) ([]document, *problem) {
	var request struct {
		Documents batch `json:"documents"`
	}
	if err := json.Unmarshal(bytes.TrimPrefix(body, []byte("\uFEFF")), &request, json.RejectUnknownMembers(true)); err != nil {
		return nil, malformed(err)
	}
	if request.Documents == nil {
		return nil, &problem{Status: http.StatusBadRequest, Detail: "the member documents is missing"}
	}
	documents := make([]document, len(request.Documents))
	var faults []fieldError
	for i, one := range request.Documents {
		documents[i] = one.read(policy, func(member string, err error) {
			if err != nil {
				faults = append(faults, fieldError{fmt.Sprintf("/documents/%d/%s", i, member), err.Error()})
			}
		})
	}
	if len(faults) > 0 {
		detail := fmt.Sprintf("no document was judged, because %s cannot be read: %s", faults[0].Pointer, faults[0].Detail)
		return nil, &problem{Status: http.StatusUnprocessableEntity, Detail: detail, Errors: faults}
	}
	return documents, nil
}

func (a asked) read(policy Policy, report func(member string, err error)) document {
	d := document{loinc: strings.TrimSpace(a.TypeCode), priorConsent: a.PriorConsent, privateCare: policy.exemptsCare(a.CareRegimes)}
	var patientErr, createdErr, startErr, endErr error
	if d.created, createdErr = parseEra(a.CreatedAt); a.CreatedAt == nil {
		createdErr = errors.New("the time of creation is missing")
	}
	d.serviceStart, startErr = parseEra(a.ServiceStart)
	d.serviceEnd, endErr = parseEra(a.ServiceEnd)
	switch {
	case len(a.PatientID) > ident.MaxInput:
		patientErr = errLongPatient
	case d.covered(), strings.TrimSpace(a.PatientID) == "": // An exempt document needs an identifier, but of any kind.
		d.patient, patientErr = patient.Parse(a.PatientID)
	}
	report("patient_id", patientErr)
	report("created_at", createdErr)
	report("service_start", startErr)
	report("service_end", endErr)
	return d
}

func parseEra(text *string) (era, error) {
	if text == nil {
		return unstated, nil
	}
	layout := time.RFC3339
	if len(*text) == len(time.DateOnly) {
		layout = time.DateOnly
	}
	earliest, err := time.ParseInLocation(layout, strings.ToUpper(*text), rome.Zone)
	if err != nil {
		return unstated, errTime
	}
	return eraOf(earliest), nil
}

// malformed words the decoder's error anew, because that one quotes the request.
func malformed(err error) *problem {
	if errors.Is(err, errTooMany) {
		return &problem{Status: http.StatusRequestEntityTooLarge, Detail: errTooMany.Error()}
	}
	cause, pointer, offset := "the value has the wrong type", jsontext.Pointer(""), int64(0)
	if syntax, ok := errors.AsType[*jsontext.SyntacticError](err); ok {
		cause, pointer, offset = "the body is not JSON in UTF-8", syntax.JSONPointer, syntax.ByteOffset
	} else if meaning, ok := errors.AsType[*json.SemanticError](err); ok {
		pointer, offset = meaning.JSONPointer, meaning.ByteOffset
	}
	switch {
	case errors.Is(err, jsontext.ErrDuplicateName):
		cause = "a member is repeated"
	case errors.Is(err, json.ErrUnknownName):
		cause = "a member is unknown: a request has documents, and each of those patient_id, created_at, " +
			"service_start, service_end, type_code, prior_consent and care_regimes"
	}
	return &problem{
		Status: http.StatusBadRequest,
		Detail: fmt.Sprintf("at byte %d, %s", offset, cause),
		Errors: []fieldError{{ownPointer.FindString(string(pointer)), cause}},
	}
}
