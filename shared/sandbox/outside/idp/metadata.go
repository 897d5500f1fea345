package idp

import (
	"bytes"
	"context"
	"crypto/x509"
	"embed"
	"encoding/base64"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"net/http"
	"text/template"
	"time"

	"github.com/beevik/etree"
	"github.com/crewjam/saml"
)

//go:embed *.xml *.html
var files embed.FS

var documents = template.Must(template.New("").Funcs(template.FuncMap{
	"base64": base64.StdEncoding.EncodeToString,
	"utc":    func(t time.Time) string { return t.UTC().Format(time.RFC3339) },
}).ParseFS(files, "*.xml"))

// document fills one of the XML files. It panics if that file is broken.
func document(name string, data any) *etree.Element {
	var text bytes.Buffer
	doc := etree.NewDocument()
	if err := errors.Join(documents.ExecuteTemplate(&text, name, data), doc.ReadFromBytes(text.Bytes())); err != nil {
		panic(err)
	}
	return doc.Root()
}

func serialize(root *etree.Element) []byte {
	text, _ := etree.NewDocumentWithRoot(root).WriteToBytes() // Writing to memory does not fail.
	return text
}

// Metadata is the signed list of the providers of "spid" or "cie".
func (s *Sandbox) Metadata(method string) []byte {
	s.mu.Lock()
	defer s.mu.Unlock()
	var listed []map[string]any
	for _, provider := range providers {
		if provider.Method == method {
			listed = append(listed, map[string]any{"Provider": provider, "EntityID": s.EntityID(provider), "Keys": s.keys[provider]})
		}
	}
	root := document("metadata.xml", listed)
	s.Signer.SignXML(root, 0)
	return serialize(root)
}

// service is the portal, as its metadata describes it.
type service struct {
	entityID, acs, logout string
	cert                  *x509.Certificate
}

func (s *Sandbox) service(ctx context.Context, provider Provider) (service, error) {
	s.mu.Lock()
	portal, client := s.portal, s.client
	s.mu.Unlock()
	if portal == "" {
		return service{}, errors.New("no portal is registered")
	}
	request, err := http.NewRequestWithContext(ctx, http.MethodGet, portal+"/auth/"+provider.Method+"/metadata", nil)
	if err != nil {
		return service{}, err
	}
	response, err := client.Do(request)
	if err != nil {
		return service{}, err
	}
	defer response.Body.Close()
	text, err := io.ReadAll(io.LimitReader(response.Body, maxMessage))
	if err != nil {
		return service{}, err
	}

	var entity struct {
		ID   string `xml:"entityID,attr"`
		Role struct {
			Certs  []string      `xml:"KeyDescriptor>KeyInfo>X509Data>X509Certificate"`
			ACS    saml.Endpoint `xml:"AssertionConsumerService"`
			Logout saml.Endpoint `xml:"SingleLogoutService"`
		} `xml:"SPSSODescriptor"`
	}
	if err := xml.Unmarshal(text, &entity); err != nil || len(entity.Role.Certs) == 0 {
		return service{}, fmt.Errorf("the portal has no usable metadata (status %d)", response.StatusCode)
	}
	der, _ := base64.StdEncoding.DecodeString(entity.Role.Certs[0]) // What is not base64 is no certificate either.
	cert, err := x509.ParseCertificate(der)
	if err == nil {
		_, err = saml.VerifyMetadataSignature(text, []*x509.Certificate{cert})
	}
	return service{entity.ID, entity.Role.ACS.Location, entity.Role.Logout.Location, cert}, err
}
