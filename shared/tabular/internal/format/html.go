package format

import (
	"bytes"
	"errors"
	"fmt"
	"io"

	"golang.org/x/net/html"
)

// page is an HTML page, which web applications serve as .xls. It is read tag by tag: a tree would
// not fit in memory.
type page struct {
	tokens  *html.Tokenizer
	decoder decoder
	line    int    // Where the current token ends.
	tag     string // The current token: "td", "/td", or empty for text.
	text    string
	again   bool // The current token is still to be dealt with.
	hidden  bool // In a script or a style sheet.
}

func htmlTables(text io.Reader) tables {
	p := &page{tokens: html.NewTokenizer(text), line: 1}
	p.tokens.SetMaxBuf(maxElement)
	return func(yield func(table, error) bool) {
		found := false
		for {
			switch err := p.advance(); {
			case errors.Is(err, io.EOF) && found:
				return
			case errors.Is(err, io.EOF):
				yield(table{}, errors.New("this is an HTML page with no table: it may be a site's sign-in or error page, saved in place of the export"))
				return
			case err != nil:
				yield(table{}, err)
				return
			case p.tag == "table":
				rows := &htmlTable{page: p}
				if found = true; !yield(table{source: rows, kind: "an HTML table", merges: &rows.merges}, nil) {
					return
				}
			}
		}
	}
}

func (p *page) advance() (err error) {
	if p.again {
		p.again = false
		return nil
	}
	kind := p.tokens.Next()
	p.line += bytes.Count(p.tokens.Raw(), []byte("\n"))
	p.tag, p.text = "", ""
	switch kind {
	case html.ErrorToken:
		if err = p.tokens.Err(); errors.Is(err, html.ErrBufferExceeded) {
			err = fmt.Errorf("line %d: a tag or a text is longer than 1 MiB", p.line)
		}
	case html.TextToken:
		if !p.hidden { // Entities become UTF-8, so the encoding is told first.
			p.text, err = p.decoder.decode(string(p.tokens.Raw()), p.line)
			p.text = html.UnescapeString(p.text)
		}
	case html.StartTagToken, html.SelfClosingTagToken, html.EndTagToken:
		name, _ := p.tokens.TagName()
		if p.tag = string(name); kind == html.EndTagToken {
			p.tag = "/" + p.tag
		}
		p.hidden = p.tag == "script" || p.tag == "style"
	}
	return err
}
