package saml

import (
	"cmp"
	"context"
	"errors"
	"net/mail"
	"net/url"
	"regexp"
	"strings"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
	"pregresso/shared/cli"
	"pregresso/shared/postgres"
)

// Settings turn on SPID and CIE.
type Settings struct {
	SPIDMetadata []string `name:"spid-metadata" env:"PREGRESSO_SPID_METADATA" placeholder:"FILE|URL" help:"The SPID providers' metadata: one or more files or https URLs. Turns SPID on."`
	SPIDSigner   string   `name:"spid-metadata-signer" env:"PREGRESSO_SPID_METADATA_SIGNER" placeholder:"FILE" help:"PEM certificates, one of which must have signed each of those documents. Needed for a URL."`
	SPIDLogos    string   `name:"spid-logos" env:"PREGRESSO_SPID_LOGOS" placeholder:"DIR" help:"The providers' logos, each as HOST.svg or HOST.png after the host of its entity ID. Without one, the name is shown. The official buttons go here too: spid-button, cie-button or spid-icon, as .svg or .png."`
	CIEMetadata  []string `name:"cie-metadata" env:"PREGRESSO_CIE_METADATA" placeholder:"FILE|URL" help:"The CIE provider's metadata: one or more files or https URLs. Turns CIE on."`
	CIESigner    string   `name:"cie-metadata-signer" env:"PREGRESSO_CIE_METADATA_SIGNER" placeholder:"FILE" help:"PEM certificates, one of which must have signed each of those documents. Needed for a URL."`
	Municipality string   `name:"cie-municipality" env:"PREGRESSO_CIE_MUNICIPALITY" placeholder:"CODE" help:"Cadastral code of the town where the body has its seat, such as H501. Needed for CIE."`

	Cert     string `name:"saml-cert" env:"PREGRESSO_SAML_CERT" placeholder:"FILE" help:"PEM certificate from 'portal identity keygen'. It gives the entity ID, and the body's name and IPA code."`
	Key      string `name:"saml-key" env:"PREGRESSO_SAML_KEY" placeholder:"FILE" help:"Its PEM key, which signs our metadata and requests."`
	NextCert string `name:"saml-next-cert" env:"PREGRESSO_SAML_NEXT_CERT" placeholder:"FILE" help:"PEM certificate to publish too, ahead of a change of key."`
	Email    string `name:"saml-email" env:"PREGRESSO_SAML_EMAIL" placeholder:"ADDRESS" help:"The body's contact in our metadata: an office's address, not a person's. Needed for SPID and CIE."`
	Phone    string `name:"saml-phone" env:"PREGRESSO_SAML_PHONE" placeholder:"+39..." help:"Its telephone number, with no spaces."`
	Website  string `name:"saml-website" env:"PREGRESSO_SAML_WEBSITE" placeholder:"URL" help:"The body's web site, in our metadata. The public URL when unset."`
}

var (
	italianPhone  = regexp.MustCompile(`^\+39\d{6,11}$`)
	cadastralCode = regexp.MustCompile(`^[A-Z]\d{3}$`)
)

// Open returns SPID and then CIE, less any that is off.
func (s *Settings) Open(ctx context.Context, db *postgres.DB, publicURL *url.URL) ([]*Federation, error) {
	if len(s.SPIDMetadata)+len(s.CIEMetadata) == 0 {
		if s.Cert != "" {
			return nil, cli.Missing("PREGRESSO_SPID_METADATA or PREGRESSO_CIE_METADATA")
		}
		return nil, nil
	}
	registration, err := s.registration(publicURL)
	if err != nil {
		return nil, err
	}

	var federations []*Federation
	for _, wanted := range []struct {
		method          identity.Method
		setting, signer string
		locations       []string
	}{
		{identity.SPID, "PREGRESSO_SPID_METADATA", s.SPIDSigner, s.SPIDMetadata},
		{identity.CIE, "PREGRESSO_CIE_METADATA", s.CIESigner, s.CIEMetadata},
	} {
		var directories []*trust.Feed[Directory]
		for _, location := range wanted.locations {
			directory, err := trust.OpenSetting(ctx, db, wanted.setting, strings.TrimSpace(location), wanted.signer, ReadDirectory)
			if err != nil {
				return nil, err
			}
			directories = append(directories, directory)
		}
		if len(directories) == 0 {
			continue
		}
		federation, err := NewFederation(wanted.method, registration, directories)
		if err != nil {
			return nil, err
		}
		federations = append(federations, federation)
	}
	return federations, nil
}

func (s *Settings) registration(publicURL *url.URL) (r Registration, err error) {
	r = Registration{
		PublicURL: publicURL, Website: cmp.Or(s.Website, publicURL.String()),
		Email: s.Email, Phone: s.Phone, Municipality: strings.ToUpper(s.Municipality),
	}
	if address, err := mail.ParseAddress(s.Email); err != nil || address.Address != s.Email {
		return r, cli.BadSetting("PREGRESSO_SAML_EMAIL", errors.New("needs an e-mail address"))
	}
	if s.Phone != "" && !italianPhone.MatchString(s.Phone) {
		return r, cli.BadSetting("PREGRESSO_SAML_PHONE", errors.New("must be +39 and digits, with no spaces"))
	}
	if site, err := url.Parse(s.Website); s.Website != "" && (err != nil || site.Host == "" || !strings.HasPrefix(site.Scheme, "http")) {
		return r, cli.BadSetting("PREGRESSO_SAML_WEBSITE", errors.New("must be an http or https URL"))
	}
	if len(s.CIEMetadata) > 0 && !cadastralCode.MatchString(r.Municipality) {
		return r, cli.BadSetting("PREGRESSO_CIE_MUNICIPALITY", errors.New("needs a cadastral code, such as H501"))
	}
	if r.Credential, err = s.credential(); err != nil {
		return r, err
	}
	r.Upcoming, err = trust.ReadCertificates("PREGRESSO_SAML_NEXT_CERT", s.NextCert, trust.ParseCertificates)
	return r, err
}

func (s *Settings) credential() (credential Credential, err error) {
	var texts [2][]byte
	for i, file := range []struct{ setting, path string }{{"PREGRESSO_SAML_CERT", s.Cert}, {"PREGRESSO_SAML_KEY", s.Key}} {
		if file.path == "" {
			return credential, cli.Missing(file.setting)
		}
		if texts[i], err = cli.ReadFile(file.setting, file.path); err != nil {
			return credential, err
		}
	}
	if credential, err = ParseCredential(texts[0], texts[1]); err != nil {
		return credential, cli.BadSetting("PREGRESSO_SAML_CERT and PREGRESSO_SAML_KEY", err)
	}
	return credential, nil
}
