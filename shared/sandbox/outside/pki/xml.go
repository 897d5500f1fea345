package pki

import (
	"crypto"
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"sync"

	"github.com/beevik/etree"
	dsig "github.com/russellhaering/goxmldsig"
)

var rsaKeys sync.Map

// RSAKey is the process's 2048-bit key of this name. They are kept because each is slow to make.
func RSAKey(name string) crypto.Signer {
	generate, _ := rsaKeys.LoadOrStore(name, sync.OnceValue(func() crypto.Signer { return must(rsa.GenerateKey(rand.Reader, 2048)) }))
	return generate.(func() crypto.Signer)()
}

// NewSigner makes a self-signed certificate for signing XML.
func NewSigner(name string) Identity {
	template := &x509.Certificate{Subject: pkix.Name{CommonName: name}, KeyUsage: x509.KeyUsageDigitalSignature}
	return Identity{template, RSAKey(name)}.Issue(template, RSAKey(name))
}

// SignXML puts an enveloped signature in el, at this index among its children.
func (id Identity) SignXML(el *etree.Element, index int) {
	signer := must(dsig.NewSigningContext(id.Key, [][]byte{id.Cert.Raw}))
	signer.Canonicalizer = dsig.MakeC14N10ExclusiveCanonicalizerWithPrefixList("")
	el.InsertChildAt(index, must(signer.ConstructSignature(el.Copy(), true)))
}
