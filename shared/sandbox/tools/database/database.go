// Package database runs a private PostgreSQL for the demo and the tests.
package database

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"os/user"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	embedded "github.com/fergusstrange/embedded-postgres/v2"

	"pregresso/shared/sandbox/tools/program"
)

// Options shape a server. The zero value gives a disposable one with durable commits.
type Options struct {
	// DataDir keeps the cluster between runs. It is an absolute path.
	DataDir string
	// Password is the superuser's, and random when empty. A kept cluster needs the one it was made with.
	Password string
	// Port is chosen freely when 0.
	Port uint32
	// Parameters are PostgreSQL settings.
	Parameters map[string]string
}

// Server is a running PostgreSQL on loopback. It stops when its owner dies, however that happens.
type Server struct {
	*embedded.EmbeddedPostgres
	options  Options
	giveBack func()
}

// Start uses an installed PostgreSQL when there is one, and downloads one otherwise.
func Start(ctx context.Context, options Options) (*Server, error) {
	supervisor, err := findSupervisor(ctx)
	if err != nil {
		return nil, err
	}
	data, giveBack := "", func() {}
	if options.DataDir != "" {
		if data, giveBack, err = lend(options.DataDir); err != nil {
			return nil, err
		}
	}
	// Any user of this machine can reach loopback, and a superuser can run programs as ours.
	options.Password = cmp.Or(options.Password, rand.Text())
	if options.Port == 0 {
		options.Port = uint32(program.FreePort()) // It stays ours while a drill has the server down.
	}
	config := embedded.DefaultConfig().Password(options.Password).Port(options.Port).Supervisor(supervisor).StartTimeout(5 * time.Minute).
		Storage(embedded.Storage{DataDir: data}).StartParameters(options.Parameters)
	if dir, major := installed(ctx); dir != "" {
		config = config.Provider(embedded.LocalProvider(dir)).Version(embedded.PostgresVersion(major + ".0.0"))
	}
	if os.Geteuid() == 0 {
		nobody, err := Unprivileged()
		if err != nil {
			return nil, err
		}
		config = config.RunAs(nobody)
	}
	server := embedded.NewDatabase(config)
	// The caller stops the server, after the programs that use it.
	if err := server.StartContext(context.WithoutCancel(ctx)); err != nil {
		giveBack()
		return nil, fmt.Errorf("start PostgreSQL: %w", err)
	}
	return &Server{server, options, giveBack}, nil
}

// Close stops the server, and removes its data unless it has a DataDir.
func (s *Server) Close() error {
	defer s.giveBack()
	return s.EmbeddedPostgres.Close()
}

// URL is the superuser's address for the named database.
func (s *Server) URL(name string) string {
	address, _ := url.Parse(s.ConnectionURL()) // The library built it.
	address.Path = name
	return address.String()
}

// Unprivileged is the account that runs PostgreSQL under root, which it refuses to run as.
func Unprivileged() (embedded.User, error) {
	account, err := user.Lookup("nobody")
	if err != nil {
		return embedded.User{}, fmt.Errorf("PostgreSQL does not run as root: %w", err)
	}
	uid, uidErr := strconv.ParseUint(account.Uid, 10, 32)
	gid, gidErr := strconv.ParseUint(account.Gid, 10, 32)
	return embedded.User{UID: uint32(uid), GID: uint32(gid)}, errors.Join(uidErr, gidErr)
}

var serverVersion = regexp.MustCompile(`\) (1[5-9]|[2-9]\d)\.`)

// installed finds PostgreSQL 15 or later on the PATH, or where the usual packages put it.
func installed(ctx context.Context) (dir, major string) {
	var candidates []string
	for _, pattern := range []string{"/usr/lib/postgresql/*", "/usr/pgsql-*", "/opt/homebrew/opt/postgresql@*"} {
		found, _ := filepath.Glob(pattern + "/bin/postgres")
		candidates = append(candidates, found...)
	}
	if path, err := exec.LookPath("postgres"); err == nil {
		candidates = append(candidates, path)
	}
	for _, path := range slices.Backward(candidates) {
		path, _ = filepath.EvalSymlinks(path)
		if _, err := os.Stat(filepath.Join(filepath.Dir(path), "psql")); err != nil {
			continue
		}
		// Under root the installation is copied whole, which rules out one whose home is /usr.
		if os.Geteuid() == 0 && filepath.Dir(path) == "/usr/bin" {
			continue
		}
		output, _ := exec.CommandContext(ctx, path, "--version").Output()
		if version := serverVersion.FindSubmatch(output); version != nil {
			return filepath.Dir(filepath.Dir(path)), string(version[1])
		}
	}
	return "", ""
}

// findSupervisor looks beside this program, as in a release, and else builds the module's tool.
func findSupervisor(ctx context.Context) (string, error) {
	const name = "embedded-postgres"
	if self, err := os.Executable(); err == nil {
		if path, err := exec.LookPath(filepath.Join(filepath.Dir(self), name)); err == nil {
			return path, nil
		}
	}
	path, err := exec.CommandContext(ctx, "go", "tool", "-n", name).Output()
	if err != nil {
		return "", fmt.Errorf("%s is not beside this program, and Go could not build it: %w", name, err)
	}
	return strings.TrimSpace(string(path)), nil
}
