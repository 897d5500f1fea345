package web

import (
	"bytes"
	"net/http"
	"strconv"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

const htmlType = "text/html; charset=utf-8"

// body is a response, with the compressed forms that were made ahead of time.
type body struct {
	mediaType           string
	plain, gzip, brotli []byte
}

func (b body) send(w http.ResponseWriter, r *http.Request, status int) {
	content, header := b.plain, w.Header()
	switch {
	case b.brotli != nil && accepts(r, "br"):
		content = b.brotli
		header.Set("Content-Encoding", "br")
	case b.gzip != nil && accepts(r, "gzip"):
		content = b.gzip
		header.Set("Content-Encoding", "gzip")
	}
	header.Add("Vary", "Accept-Encoding")
	header.Set("Content-Type", b.mediaType)
	header.Set("Content-Length", strconv.Itoa(len(content)))
	w.WriteHeader(status)
	_, _ = w.Write(content) // Fails only when the reader has gone.
}

func accepts(r *http.Request, coding string) bool {
	for offer := range strings.SplitSeq(r.Header.Get("Accept-Encoding"), ",") {
		if name, weight, weighted := strings.Cut(strings.TrimSpace(offer), ";"); name == coding {
			return !weighted || strings.Trim(weight, " q=0.") != ""
		}
	}
	return false
}

var (
	buffers = sync.Pool{New: func() any { return new(bytes.Buffer) }}
	zippers = sync.Pool{New: func() any {
		zipper, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed) // The level is valid.
		return zipper
	}}
)

// sendHTML compresses a page that was made for this request alone. That leaks no secret by its
// size: no page with a secret repeats anything from its URL, and only our own pages can post to us.
func sendHTML(w http.ResponseWriter, r *http.Request, status int, page []byte) {
	b := body{mediaType: htmlType, plain: page}
	if accepts(r, "gzip") {
		packed, zipper := buffers.Get().(*bytes.Buffer), zippers.Get().(*gzip.Writer)
		defer buffers.Put(packed)
		packed.Reset()
		zipper.Reset(packed)
		_, _ = zipper.Write(page) // A buffer takes everything.
		_ = zipper.Close()
		zippers.Put(zipper)
		b.gzip = packed.Bytes()
	}
	b.send(w, r, status)
}

func gzipOnce(content []byte) []byte {
	var packed bytes.Buffer
	zipper, _ := gzip.NewWriterLevel(&packed, gzip.BestCompression)
	_, _ = zipper.Write(content)
	_ = zipper.Close()
	return packed.Bytes()
}
