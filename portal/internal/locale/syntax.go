package locale

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

const blanks = " \t\r\n"

// atLine is an error about the place that comes after before.
func atLine(before []byte, cause string) error {
	return fmt.Errorf("line %d: %s", 1+bytes.Count(before, []byte("\n")), cause)
}

// checkEncoding names what a file was saved as, unless that is UTF-8.
func checkEncoding(content []byte) error {
	if bytes.IndexByte(content[:min(len(content), 4)], 0) >= 0 { // Half of the opening brace.
		return atLine(nil, "the file is saved as UTF-16, which Notepad calls Unicode: save it as UTF-8")
	}
	for at := 0; at < len(content); {
		r, size := utf8.DecodeRune(content[at:])
		if r == utf8.RuneError && size == 1 {
			return atLine(content[:at], "the file seems to be saved as Windows-1252, or another encoding that Notepad calls ANSI: save it as UTF-8")
		}
		at += size
	}
	return nil
}

// checkSyntax says what keeps a file from being a JSON object, to someone who does not program.
func checkSyntax(content []byte) error {
	text := bytes.TrimRight(content, blanks)
	if start := bytes.TrimLeft(text, blanks); !bytes.HasPrefix(start, []byte("{")) {
		return atLine(text[:len(text)-len(start)], "the file must begin with { and end with }, with the keys and their texts between them")
	}
	syntax, faulty := errors.AsType[*json.SyntaxError](json.Unmarshal(text, new(json.RawMessage)))
	if !faulty {
		return nil
	}
	during := func(state string) bool { return strings.Contains(syntax.Error(), state) }
	if during("unexpected end") {
		return atLine(text, "the file ends too early: a closing quotation mark or } is missing")
	}
	before := text[:syntax.Offset-1]
	previous := bytes.TrimRight(before, blanks) // Up to the last thing that made sense.
	found, _ := utf8.DecodeRune(text[len(before):])
	switch {
	case during("in string literal") && (found == '\n' || found == '\r'):
		return atLine(before, `the closing quotation mark (") is missing: a text must stay on one line`)
	case during("in string literal"):
		return atLine(before, "the text holds a tab or another invisible character: replace it with a space")
	case during("escape"):
		return atLine(before, `remove the backslash (\), or write it twice to show one`)
	case during("after top-level value"):
		return atLine(previous, "a } closes the file here, but more follows: remove the extra }, or what comes after it")
	case during("after object key:value pair") && bytes.ContainsRune(before[len(previous):], '\n'):
		return atLine(previous, "a comma is missing at the end of the line")
	case during("after object key:value pair"):
		return atLine(before, `a comma is missing, or a quotation mark (") stands inside the text: there, write \" or use “ ”`)
	case during("after object key"):
		return atLine(previous, `a colon (:) or a quotation mark (") is missing after the key`)
	case found == '}' && bytes.HasSuffix(previous, []byte(",")):
		return atLine(previous, "remove the last comma: none may come before a closing }")
	case found == ',':
		return atLine(before, "there is a comma too many, or no text before it")
	case found == '/' || found == '#':
		return atLine(before, "remove the comment: this kind of file cannot have any")
	case found == '<' || found == '=':
		return atLine(before, "a merge has left its marks (<<<<<<< and =======): keep one version, and remove the marks")
	}
	return atLine(before, `put each key and each text between straight quotation marks ("), not curly or single ones`)
}
