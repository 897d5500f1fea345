package format

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
)

// mergedRange counts rows and columns from 1. It is small, since a sheet can have very many.
type mergedRange struct{ top, bottom, left, right int32 }

var mergeTag = regexp.MustCompile(`^(?:\w+:)?mergeCell\s[^>]*ref\s*=\s*["']([A-Za-z]+\d+):([A-Za-z]+\d+)`)

// mergedRanges looks at the tags alone, which takes a small part of the time that decoding them would.
func mergedRanges(content io.Reader) (ranges []mergedRange, err error) {
	tags := bufio.NewReader(content)
	for len(ranges) <= maxMerges {
		tag, err := tags.ReadSlice('<')
		if errors.Is(err, io.EOF) {
			slices.SortFunc(ranges, func(a, b mergedRange) int { return cmp.Compare(a.top, b.top) })
			return ranges, nil
		}
		if err != nil && !errors.Is(err, bufio.ErrBufferFull) {
			return nil, err
		}
		if !bytes.Contains(tag, []byte("mergeCell")) {
			continue
		}
		if corners := mergeTag.FindSubmatch(tag); corners != nil {
			left, top := place(string(corners[1]))
			right, bottom := place(string(corners[2]))
			ranges = append(ranges, mergedRange{int32(top), int32(bottom), int32(left), int32(right)})
		}
	}
	return nil, errMerges
}
