package citizen

import (
	"fmt"
	"net/http"

	"github.com/carlos7ags/folio/layout"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/web"
	"pregresso/shared/consent"
)

// downloadReceipt is always in Italian: the PDF library shapes Arabic and Bengali wrongly.
func (p *Pages) downloadReceipt(r *web.Request, v visit) error {
	if !v.hasDecided() {
		return r.SeeOther("/decision")
	}
	receipt, err := p.standingReceipt(r, v)
	if err != nil {
		return err
	}
	italian, _ := p.site.Views.Catalog().Find(locale.Source)
	pdf, err := p.receiptPDF(italian, receipt)
	if err != nil {
		return fmt.Errorf("write the PDF: %w", err)
	}
	r.Header("Content-Disposition", `attachment; filename="ricevuta.pdf"`)
	r.Data(http.StatusOK, "application/pdf", pdf)
	return nil
}

// receiptPDF says what the template "receipt" says, in the same order.
func (p *Pages) receiptPDF(l *locale.Language, r Receipt) ([]byte, error) {
	owner, verifyAt := p.site.Views.Owner(), p.address(l, "verify")
	return writePDF(l.Text(r.Title()), owner, l.Code, r.DecidedAt, func(s sheet) error {
		s.Add(s.text(l.Text("service.name")+" – "+l.Text("service.record"), 10).SetSpaceAfter(10))
		s.Add(s.banner(l.Text(r.Title()), l.Text(r.Heading()), r.Value == consent.Revoked))

		s.Add(s.heading(l.Text("receipt.next"), layout.H2, 13))
		s.Add(s.text(l.Text(r.Next()), 11))
		if key := r.Deadline(); key != "" {
			s.Add(s.text(l.Text(key, "When", l.Deadline(r.Closes)), 11))
		}
		if key := r.Remedy(); key != "" {
			s.Add(s.text(l.Text(key, "Address", p.address(l, "/")), 11))
		}

		s.Add(s.heading(l.Text("receipt.code"), layout.H2, 13))
		s.Add(layout.NewParagraphEmbedded(consent.FormatReceipt(r.Receipt), s.bold, 20).SetSpaceAfter(7))
		for _, fact := range r.facts(l) {
			s.Add(s.heading(l.Text(fact[0]), layout.H2, 9))
			s.Add(s.text(fact[1], 11))
		}

		link := r.Proof.Link(verifyAt)
		err := s.addQR(link, l.Text("receipt.qr"),
			s.text(l.Text("receipt.verify", "Address", verifyAt), 10),
			s.text(l.Text("receipt.signed"), 10),
			layout.NewLinkEmbedded(l.Text("receipt.check"), link, s.bold, 10).SetColor(inkBlue).SetUnderline())
		if owner == "" {
			s.Add(s.text(l.Text("footer.unofficial"), 9))
		} else {
			s.Add(s.text(l.Text("footer.owner", "Owner", owner), 9))
		}
		return err
	})
}

// facts are the receipt's labels, as keys, and their values.
func (r Receipt) facts(l *locale.Language) [][2]string {
	code, via := "card.fiscal_code", l.Text("via.office", "Office", r.OfficeName)
	if r.PersonID.IsSTP() {
		code = "stp.code"
	}
	if r.Office == "" {
		via = l.Text("via." + string(r.Via))
	}
	for _, key := range r.Remarks() {
		via += ". " + l.Text(key)
	}
	return [][2]string{
		{"receipt.decision", l.Text("value."+string(r.Value)) + ". " + l.Text(r.Effect())},
		{code, string(r.PersonID)},
		{"receipt.when", l.Instant(r.DecidedAt)},
		{"receipt.region", l.Region(r.Region)},
		{"receipt.via", via},
		{"receipt.notice", l.Text("receipt.notice_name", "Language", r.NoticeLanguage(l))},
	}
}
