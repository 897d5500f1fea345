package saml

import (
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"unicode/utf8"

	"pregresso/shared/cli"
)

var ipaCode = regexp.MustCompile(`^[!-~]{1,16}$`)

// Check names the flag of `portal identity keygen` that AgID would refuse.
func (b Body) Check() error {
	if entity, err := url.Parse(b.EntityID); err != nil || entity.Scheme != "https" || entity.Host == "" || len(b.EntityID) > 1024 {
		return cli.BadSetting("--entity-id", errors.New("must be an https URL of up to 1024 characters"))
	}
	if !ipaCode.MatchString(b.IPACode) {
		return cli.BadSetting("--ipa-code", errors.New("must have 1 to 16 characters and no spaces, as in c_h501"))
	}
	for _, text := range []struct {
		flag, value string
		limit       int
	}{{"--name", b.Name, 256}, {"--short-name", b.ShortName, 64}, {"--locality", b.Locality, 128}} {
		if length := utf8.RuneCountInString(text.value); length == 0 || length > text.limit {
			return cli.BadSetting(text.flag, fmt.Errorf("must have 1 to %d characters", text.limit))
		}
	}
	return nil
}

// SaveCredential writes both files or neither, and overwrites nothing.
func SaveCredential(dir string, cert, key []byte) (certPath, keyPath string, err error) {
	certPath, keyPath = filepath.Join(dir, "saml.crt"), filepath.Join(dir, "saml.key")
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return "", "", err
	}
	if err := createNew(keyPath, key, 0o600); err != nil {
		return "", "", err
	}
	if err := createNew(certPath, cert, 0o644); err != nil {
		return "", "", errors.Join(err, os.Remove(keyPath))
	}
	return certPath, keyPath, nil
}

func createNew(path string, content []byte, mode fs.FileMode) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrExist) {
		return fmt.Errorf("%s exists, and may be registered: choose another folder", path)
	}
	if err != nil {
		return err
	}
	_, err = file.Write(content)
	return errors.Join(err, file.Close())
}
