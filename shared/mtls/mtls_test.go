package mtls_test

import (
	"crypto/tls"
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"

	"pregresso/shared/cli"
	"pregresso/shared/mtls"
	"pregresso/shared/sandbox/outside/pki"
)

func write(t *testing.T, id pki.Identity, dir, name string) (cert, key mtls.File) {
	t.Helper()
	// Renaming, as renewal tools do, shows as a change however coarse the file system's clock is.
	newCert, newKey, err := id.Write(dir, "new")
	cert, key = mtls.File{Setting: "CERT", Path: filepath.Join(dir, name+".crt")}, mtls.File{Setting: "KEY", Path: filepath.Join(dir, name+".key")}
	if err := errors.Join(err, os.Rename(newCert, cert.Path), os.Rename(newKey, key.Path)); err != nil {
		t.Fatal(err)
	}
	return cert, key
}

// greet connects the two, and returns the name on the client's certificate as the server read it.
func greet(t *testing.T, client, server *tls.Config) (string, error) {
	t.Helper()
	listener, err := tls.Listen("tcp", "127.0.0.1:0", server)
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	go func() {
		accepted, err := listener.Accept()
		if err != nil {
			return
		}
		defer accepted.Close()
		if conn := accepted.(*tls.Conn); conn.Handshake() == nil {
			_, _ = io.WriteString(conn, conn.ConnectionState().PeerCertificates[0].Subject.CommonName)
		}
	}()
	conn, err := tls.Dial("tcp", listener.Addr().String(), client)
	if err != nil {
		return "", err
	}
	defer conn.Close()
	name, err := io.ReadAll(conn)
	return string(name), err
}

func TestAClientShowsItsRenewedCertificateAndKeepsItWhileTheFilesAreWrong(t *testing.T) {
	dir, authority := t.TempDir(), pki.NewAuthority("ours")
	trusted, _ := write(t, authority, dir, "authority")
	cert, key := write(t, authority.Client("first"), dir, "client")
	client, err := mtls.Client(cert, key, trusted)
	if err != nil {
		t.Fatal(err)
	}
	expect := func(want string) {
		t.Helper()
		if name, err := greet(t, client, authority.ServerConfig()); name != want {
			t.Fatalf("the server saw %q (%v), want %q", name, err, want)
		}
	}
	expect("first")
	write(t, authority.Client("second"), dir, "client")
	expect("second")
	if err := os.WriteFile(key.Path, []byte("half written"), 0o600); err != nil {
		t.Fatal(err)
	}
	expect("second")
	if _, err := greet(t, client, pki.NewAuthority("theirs").ServerConfig()); err == nil {
		t.Error("a server of another authority was trusted")
	}
}

func TestAMutualServerAdmitsOnlyItsAuthorityAndFollowsARotation(t *testing.T) {
	dir, old, next := t.TempDir(), pki.NewAuthority("old"), pki.NewAuthority("next")
	trusted, _ := write(t, old, dir, "authority")
	cert, key := write(t, old.Server(), dir, "server")
	server, err := mtls.MutualServer(cert.Path, key.Path, trusted)
	if err != nil {
		t.Fatal(err)
	}
	if _, err := greet(t, old.ClientConfig("caller"), server); err != nil {
		t.Fatal(err)
	}
	if _, err := greet(t, &tls.Config{RootCAs: old.Pool()}, server); err == nil {
		t.Error("a caller with no certificate was admitted")
	}
	dated := old.ClientConfig("caller")
	dated.MinVersion, dated.MaxVersion = tls.VersionTLS10, tls.VersionTLS11
	if _, err := greet(t, dated, server); err == nil {
		t.Error("TLS 1.1 was admitted")
	}

	write(t, next, dir, "authority")
	write(t, next.Server(), dir, "server")
	if _, err := greet(t, next.ClientConfig("caller"), server); err != nil {
		t.Errorf("after the rotation: %v", err)
	}
	former := old.ClientConfig("caller")
	former.RootCAs = next.Pool()
	if _, err := greet(t, former, server); err == nil {
		t.Error("a caller of the former authority was admitted")
	}
}

func TestAWrongFileIsBlamedOnItsSetting(t *testing.T) {
	dir, authority := t.TempDir(), pki.NewAuthority("ours")
	trusted, otherKey := write(t, authority, dir, "authority")
	cert, key := write(t, authority.Client("caller"), dir, "client")
	for _, c := range []struct{ cert, key, authority, blamed string }{
		{"", key.Path, trusted.Path, "CERT"},
		{key.Path, key.Path, trusted.Path, "CERT"},
		{cert.Path, filepath.Join(dir, "absent"), trusted.Path, "KEY"},
		{cert.Path, otherKey.Path, trusted.Path, "KEY"},
		{cert.Path, key.Path, key.Path, "CA"},
	} {
		_, err := mtls.Client(mtls.File{Setting: "CERT", Path: c.cert}, mtls.File{Setting: "KEY", Path: c.key}, mtls.File{Setting: "CA", Path: c.authority})
		if setting, ok := errors.AsType[*cli.SettingError](err); !ok || setting.Name != c.blamed {
			t.Errorf("%+v: got %v", c, err)
		}
	}
}
