package citizen

import (
	"strings"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/language/display"

	"pregresso/portal/internal/locale"
	"pregresso/shared/consent"
	"pregresso/shared/proof"
)

// Receipt is all that a receipt says, whether on the citizen's page, at a counter or in the PDF.
type Receipt struct {
	Entry
	Proof proof.Proof
	// Closes is the person's deadline, or zero if they have none. Open says whether it is still ahead.
	Closes time.Time
	Open   bool
	// Replaced is set when the person has decided again since.
	Replaced bool
}

// NewReceipt signs a decision, given what stands for its person and what access they have now.
func NewReceipt(signer *proof.Signer, entry Entry, standing consent.Decision, access consent.Access) Receipt {
	receipt := Receipt{Entry: entry, Proof: signer.Sign(entry.Decision), Replaced: standing.Receipt != entry.Receipt}
	if access.State != consent.NotYet {
		receipt.Closes, receipt.Open = access.Window.Closes, access.WindowOpen()
	}
	return receipt
}

// Title is the key of the receipt's name.
func (r Receipt) Title() string { return "receipt.title_" + string(r.Value) }

// Heading is the key of the sentence that says what was recorded, or that it no longer stands.
func (r Receipt) Heading() string {
	switch {
	case r.Replaced:
		return "receipt.replaced"
	case r.Value == consent.Opposed:
		return "receipt.opposed"
	}
	return "receipt.revoked"
}

// Effect is the key of the sentence that says what becomes of the documents.
func (r Receipt) Effect() string {
	if r.Value == consent.Opposed {
		return "effect.opposed"
	}
	return "receipt.loaded"
}

// Deadline is the key of the sentence that gives Closes, if there is one.
func (r Receipt) Deadline() string {
	switch {
	case r.Closes.IsZero():
		return ""
	case r.Open:
		return "receipt.deadline"
	}
	return "receipt.deadline_past"
}

// Next is the key of the text that says what the decision leads to.
func (r Receipt) Next() string {
	if r.Open {
		return "receipt.next_" + string(r.Value)
	}
	return "receipt.final_" + string(r.Value)
}

// Remedy is the key of the text that says how to oppose again, if the receipt needs one.
func (r Receipt) Remedy() string {
	switch {
	case r.Value != consent.Revoked || r.Replaced:
		return ""
	case r.Open:
		return "receipt.again"
	}
	return "receipt.again_later"
}

// NoticeLanguage names the language in which the notice was accepted: in Italian for a reader of
// Italian, as the PDF cannot draw every script, and else in that language itself.
func (r Receipt) NoticeLanguage(reader *locale.Language) string {
	version := strings.TrimPrefix(r.NoticeVersion, "sample-")
	tag, err := language.Parse(version[:max(0, strings.LastIndex(version, "-"))])
	switch {
	case err != nil:
		return version
	case reader.Code == locale.Source:
		return display.Italian.Languages().Name(tag)
	}
	return display.Self.Name(tag)
}
