package citizen

import (
	"sync"
	"time"

	"github.com/carlos7ags/folio/barcode"
	"github.com/carlos7ags/folio/document"
	"github.com/carlos7ags/folio/font"
	"github.com/carlos7ags/folio/layout"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/goregular"
)

var inkBlue = layout.Hex("#004d99")

// onePDF has documents made in turn: each takes megabytes, and few people ask for one at once.
var onePDF sync.Mutex

// sheet is a PDF that is being written.
type sheet struct {
	*document.Document
	regular, bold *font.EmbeddedFont
}

// writePDF makes a tagged PDF/A, with its fonts inside.
func writePDF(title, author, lang string, made time.Time, fill func(sheet) error) ([]byte, error) {
	onePDF.Lock()
	defer onePDF.Unlock()
	var fonts [2]*font.EmbeddedFont
	for i, file := range [][]byte{goregular.TTF, gobold.TTF} {
		face, err := font.ParseTTF(file)
		if err != nil {
			return nil, err
		}
		fonts[i] = font.NewEmbeddedFont(face)
	}
	doc := document.NewDocument(document.PageSizeA4)
	doc.Info = document.Info{Title: title, Author: author, Language: lang, CreationDate: made}
	doc.SetMargins(layout.Margins{Top: 50, Right: 60, Bottom: 40, Left: 60})
	doc.SetTagged(true)
	doc.SetPdfA(document.PdfAConfig{Level: document.PdfA2A})
	doc.SetViewerPreferences(document.ViewerPreferences{DisplayDocTitle: true, OpenPage: -1})
	if err := fill(sheet{doc, fonts[0], fonts[1]}); err != nil {
		return nil, err
	}
	return doc.ToBytes()
}

func (s sheet) text(text string, size float64) *layout.Paragraph {
	return layout.NewParagraphEmbedded(text, s.regular, size).SetSpaceAfter(7)
}

func (s sheet) heading(text string, level layout.HeadingLevel, size float64) *layout.Heading {
	run := layout.NewRunEmbedded(text, s.bold, size).WithColor(inkBlue)
	return layout.NewHeadingEmbedded(text, level, s.bold).SetRuns([]layout.TextRun{run})
}

// banner is the title in a frame. A warning's frame is thick and broken, which shows without colour.
func (s sheet) banner(title, sentence string, warning bool) layout.Element {
	frame := layout.SolidBorder(1.5, inkBlue)
	if warning {
		frame = layout.DashedBorder(5, layout.ColorBlack)
	}
	return layout.NewDiv().SetBorder(frame).SetPadding(12).SetSpaceAfter(12).
		Add(s.heading(title, layout.H1, 21)).Add(s.text(sentence, 12).SetSpaceAfter(0))
}

// addQR sets a QR code beside its explanation.
func (s sheet) addQR(link, alt string, beside ...layout.Element) error {
	const side = 130
	code, err := barcode.NewQR(link)
	if err != nil {
		return err
	}
	words := layout.NewDiv()
	for _, element := range beside {
		words.Add(element)
	}
	s.Add(layout.NewFlex().SetGap(18).SetSpaceBefore(12).SetSpaceAfter(16).
		AddItem(layout.NewFlexItem(layout.NewBarcodeElement(code, side).SetAltText(alt)).SetBasis(side).SetShrink(0)).
		AddItem(layout.NewFlexItem(words).SetGrow(1)))
	return nil
}
