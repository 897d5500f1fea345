package trust

import (
	"context"
	"crypto/x509"
	"errors"

	"pregresso/shared/cli"
	"pregresso/shared/postgres"
)

// OpenSetting reads the document that a setting names. Its signers are in the setting of that name with _SIGNER added.
func OpenSetting[T any](ctx context.Context, db *postgres.DB, setting, location, signerFile string, read func([]byte, []*x509.Certificate) (T, error)) (*Feed[T], error) {
	signers, err := ReadCertificates(setting+"_SIGNER", signerFile, ParseSigners)
	if err != nil {
		return nil, err
	}
	feed, err := OpenFeed(ctx, db, Source{Location: location, Signers: signers}, read)
	if errors.Is(err, ErrNoSigner) {
		setting += "_SIGNER"
	}
	if err != nil {
		return nil, cli.BadSetting(setting, err)
	}
	return feed, nil
}

// ReadCertificates returns none for a setting that is not set.
func ReadCertificates(setting, path string, parse func([]byte) ([]*x509.Certificate, error)) ([]*x509.Certificate, error) {
	if path == "" {
		return nil, nil
	}
	text, err := cli.ReadFile(setting, path)
	if err != nil {
		return nil, err
	}
	certs, err := parse(text)
	if err != nil {
		return nil, cli.BadSetting(setting, err)
	}
	return certs, nil
}
