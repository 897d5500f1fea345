package citizen

import (
	"net/http"

	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
	"pregresso/shared/ident"
)

var errReceiptForm = &ident.Problem{Key: "problem.receipt"}

func parseReceipt(input string) (string, error) {
	if code, ok := consent.ParseReceipt(input); ok {
		return code, nil
	}
	return "", errReceiptForm
}

// checkField says what is wrong with the form of a code as its field is left. It never asks the
// registry, which would let anyone test whether a code exists.
func checkField(r *web.Request) error {
	form, name := r.Form(), r.Param("field")
	input := form.Value(name)
	var err error
	switch name {
	case "fiscal_code":
		_, err = ident.TypedFiscalCode(input)
	case "card_number":
		_, err = ident.TypedCardNumber(input)
	case "stp_code":
		_, err = ident.TypedSTP(input)
	case "id":
		_, err = ident.TypedID(input)
	case "receipt":
		_, err = parseReceipt(input)
	default:
		return r.NotFound()
	}
	if input != "" { // Someone who empties a field is starting again.
		form.Check(name, err)
	}
	return r.Fragment(http.StatusOK, cardPage, "problem", form.Problem(name))
}
