package format

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
)

type richText struct {
	Plain string   `xml:"t"`
	Runs  []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Plain + strings.Join(t.Runs, "")) }

var escapes = regexp.MustCompile(`(_x[0-9A-Fa-f]{4}_)+`)

// unescape reads the characters that Excel writes as _x000D_.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	return escapes.ReplaceAllStringFunc(text, func(run string) string {
		var units []uint16
		for ; run != ""; run = run[len("_x000D_"):] {
			unit, _ := strconv.ParseUint(run[2:6], 16, 16) // The pattern has checked it.
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

// sharedTexts is a workbook's list of texts, end to end in blocks: one growing buffer would double the peak.
type sharedTexts struct {
	blocks []string
	ends   []int32 // Of each text, in its block.
}

const textsInBlock = 1024

func (s *sharedTexts) read(content *part) error {
	var block []byte
	for size := 0; size <= maxSharedTexts; {
		var text richText
		if err := content.decodeNext("", "si", &text); errors.Is(err, io.EOF) {
			s.blocks = append(s.blocks, string(block))
			return nil
		} else if err != nil {
			return err
		}
		plain := text.String()
		block = append(block, plain...)
		if s.ends, size = append(s.ends, int32(len(block))), size+len(plain)+4; len(s.ends)%textsInBlock == 0 {
			s.blocks, block = append(s.blocks, string(block)), block[:0]
		}
	}
	return errTooBig
}

func (s *sharedTexts) at(index string) (string, error) {
	i, err := strconv.Atoi(index)
	if err != nil || i < 0 || i >= len(s.ends) {
		return "", fmt.Errorf("no shared text %d", i)
	}
	var start int32
	if i%textsInBlock > 0 {
		start = s.ends[i-1]
	}
	return s.blocks[i/textsInBlock][start:s.ends[i]], nil
}
