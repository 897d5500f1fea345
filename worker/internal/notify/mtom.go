package notify

import (
	"bytes"
	"io"
	"mime"
	"mime/multipart"
)

// unpack opens the MTOM package that some servers put around every answer. Anything but a whole
// package of one part is left as it is, and then acknowledges nothing.
func unpack(contentType string, body []byte) []byte {
	media, params, _ := mime.ParseMediaType(contentType)
	if media != "multipart/related" || len(body) > maxAnswer {
		return body
	}
	parts := multipart.NewReader(bytes.NewReader(body), params["boundary"])
	root, err := parts.NextPart()
	if err != nil {
		return body
	}
	envelope, err := io.ReadAll(root)
	if _, end := parts.NextPart(); err != nil || end != io.EOF { // A wrapped EOF means a package cut short.
		return body
	}
	return envelope
}
