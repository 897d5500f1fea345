package ebxml

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/textproto"
	"regexp"
	"slices"
	"strings"
)

// ErrMedia marks a request whose packaging or encoding is not read here.
var ErrMedia = errors.New("unsupported media type")

var (
	errNotSOAP  = fmt.Errorf("%w: send SOAP 1.2 as application/soap+xml, or as MTOM", ErrMedia)
	errBadType  = fmt.Errorf("%w, in a Content-Type that names each parameter once, without a star, and quotes any URI", errNotSOAP)
	errNotUTF8  = fmt.Errorf("%w: send the XML in UTF-8", ErrMedia)
	errNotAlone = fmt.Errorf("%w: an MTOM package must hold the envelope alone, with no transfer encoding", ErrMedia)
)

// starred finds a parameter that overrides the plain one for some readers only. A star elsewhere is
// harmless, and Java's JAX-WS puts one in every MTOM part's id.
var starred = regexp.MustCompile(`\*[0-9]*\s*=`)

// unpack returns the envelope's XML, and the actions that the media types name.
func unpack(contentType string, body []byte) (envelope []byte, actions []string, err error) {
	media, params, err := mediaType(contentType)
	if err != nil {
		return nil, nil, err
	}
	switch media {
	case soapMedia:
		return body, actionsIn(params), nil
	case "multipart/related":
		header, content, err := onlyPart(body, params["boundary"])
		if err != nil {
			return nil, nil, err
		}
		media, inner, err := mediaType(header.Get("Content-Type"))
		if err == nil && media != "application/xop+xml" && media != soapMedia {
			err = errNotSOAP
		}
		return content, slices.Concat(actionsIn(params), actionsIn(inner)), err
	}
	return nil, nil, errNotSOAP
}

func mediaType(header string) (string, map[string]string, error) {
	media, params, err := mime.ParseMediaType(header)
	if err != nil || starred.MatchString(header) {
		return "", nil, errBadType
	}
	if charset, given := params["charset"]; given && !strings.EqualFold(charset, "utf-8") {
		return "", nil, errNotUTF8
	}
	return media, params, nil
}

// actionsIn also looks inside the parameters in which MTOM quotes the envelope's media type.
func actionsIn(params map[string]string) (actions []string) {
	_, start, _ := mime.ParseMediaType(params["start-info"])
	_, root, _ := mime.ParseMediaType(params["type"])
	for _, action := range []string{params["action"], start["action"], root["action"]} {
		if action != "" {
			actions = append(actions, action)
		}
	}
	return actions
}

// onlyPart opens the MTOM package that some stacks put around every message. ITI-42 has no
// attachments, so anything that another reader could take for a second part is refused.
// mime/multipart would skip a preamble and an epilogue in silence.
func onlyPart(body []byte, boundary string) (textproto.MIMEHeader, []byte, error) {
	delimiter := "--" + boundary
	part, opened := bytes.CutPrefix(bytes.Trim(body, whitespace), []byte(delimiter+"\r\n"))
	part, closed := bytes.CutSuffix(part, []byte("\r\n"+delimiter+"--"))
	if !opened || !closed || bytes.Contains(part, []byte(delimiter)) || bytes.Contains(part, []byte("\n--")) {
		return nil, nil, errNotAlone
	}
	const maxHeader = 8 << 10
	end := bytes.Index(part[:min(len(part), maxHeader)], []byte("\r\n\r\n")) + len("\r\n\r\n")
	if end < len("\r\n\r\n") {
		return nil, nil, errNotAlone
	}
	lines := bufio.NewReader(bytes.NewReader(part[:end]))
	header, err := textproto.NewReader(lines).ReadMIMEHeader()
	if _, more := lines.ReadByte(); err != nil || !errors.Is(more, io.EOF) || len(header["Content-Type"]) != 1 {
		return nil, nil, errNotAlone
	}
	for _, encoding := range header["Content-Transfer-Encoding"] {
		if !slices.Contains([]string{"binary", "8bit", "7bit"}, strings.ToLower(encoding)) {
			return nil, nil, errNotAlone
		}
	}
	return header, part[end:], nil
}
