// Package world is a whole installation on loopback: the two real binaries, their settings, and
// stand-in regions. The demo, the system tests, the drills and the benchmark all run in one.
package world

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/outside/pki"
	"pregresso/shared/sandbox/outside/regions"
	"pregresso/shared/sandbox/tools/program"
)

// Config is what a world is made from.
type Config struct {
	// Bin holds the portal and the worker.
	Bin string
	// Dir receives certificates and the files to import.
	Dir string
	// DatabaseURL is the superuser's address for the database.
	DatabaseURL string
	Secret      string
	// Log receives all that the programs print, concurrently.
	Log io.Writer
}

// World is an installation. Its methods take whole command lines, such as "worker", "once".
type World struct {
	Config
	// DB is the superuser's pool, for looking behind the programs.
	DB *postgres.DB
	// Authority certifies the worker, the regions and whoever else needs it.
	Authority pki.Identity
	Regions   regions.Regions

	mu       sync.Mutex
	settings []string
	running  []*program.Process
}

// New starts the regions. [World.Install] then prepares the database.
func New(config Config) (*World, error) {
	w := &World{Config: config, Authority: pki.NewAuthority("Made-up authority")}
	authority := filepath.Join(w.Dir, "authority.crt")
	cert, key, err := w.Authority.Client("Pregresso").Write(w.Dir, "worker")
	if err := errors.Join(err, os.WriteFile(authority, w.Authority.CertPEM(), 0o600)); err != nil {
		return nil, err
	}
	w.Set("PREGRESSO_SECRET="+w.Secret, "PREGRESSO_CLIENT_CERT="+cert, "PREGRESSO_CLIENT_KEY="+key, "PREGRESSO_REGION_CA="+authority)
	if w.DB, err = postgres.Open(w.DatabaseURL, postgres.Options{Connections: 4}); err != nil {
		return nil, err
	}
	if w.Regions, err = regions.Start(w.Authority); err != nil {
		return nil, errors.Join(err, w.DB.Close())
	}
	return w, nil
}

// Install migrates the database and tells the worker where the regions are. It can be repeated.
func (w *World) Install(ctx context.Context) error {
	if err := CreateAccounts(ctx, w.DatabaseURL); err != nil {
		return err
	}
	if err := w.Do(ctx, "portal", "migrate"); err != nil {
		return err
	}
	return w.Import(ctx, w.Regions.WriteCSV, "worker", "import", "regions")
}

// Set adds or overrides settings, each as NAME=value, for every program started from now on.
func (w *World) Set(settings ...string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	w.settings = append(w.settings, settings...)
}

// split turns a command line into a program and its arguments. As in a shell, settings for this
// command alone can come first.
func (w *World) split(line []string) (program.Program, []string) {
	name := slices.IndexFunc(line, func(word string) bool { return !strings.Contains(word, "=") })
	w.mu.Lock()
	defer w.mu.Unlock()
	database := []string{"PREGRESSO_DATABASE_URL=" + AccountURL(w.DatabaseURL, line[name:]...)}
	return program.Program{Path: filepath.Join(w.Bin, line[name]), Env: slices.Concat(database, w.settings, line[:name]), Log: w.Log}, line[name+1:]
}

// Run runs a command to its end.
func (w *World) Run(ctx context.Context, line ...string) program.Result {
	p, args := w.split(line)
	return p.Run(ctx, args...)
}

// Do runs a command that should succeed.
func (w *World) Do(ctx context.Context, line ...string) error {
	p, args := w.split(line)
	if err := p.Run(ctx, args...).Err(); err != nil {
		return fmt.Errorf("%s %s: %w", filepath.Base(p.Path), strings.Join(args, " "), err)
	}
	return nil
}

// Start begins a command that runs until it or the world is stopped.
func (w *World) Start(line ...string) (*program.Process, error) {
	p, args := w.split(line)
	return w.keep(p.Start(args...))
}

// Serve is like [World.Start], and waits until the command listens at address.
func (w *World) Serve(address string, line ...string) (*program.Process, error) {
	p, args := w.split(line)
	return w.keep(p.Serve(address, args...))
}

// ServePortal serves the portal over plain HTTP at address, unless settings say otherwise.
func (w *World) ServePortal(address string, settings ...string) (*program.Process, error) {
	where := []string{"PREGRESSO_LISTEN=" + address, "PREGRESSO_PUBLIC_URL=http://" + address}
	return w.Serve(address, slices.Concat(where, settings, []string{"portal", "serve"})...)
}

func (w *World) keep(process *program.Process, err error) (*program.Process, error) {
	if process != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		w.running = append(w.running, process)
	}
	return process, err
}

// StopPrograms stops every command that is running.
func (w *World) StopPrograms() {
	w.mu.Lock()
	running := w.running
	w.running = nil
	w.mu.Unlock()
	var stopping sync.WaitGroup
	for _, process := range running {
		stopping.Go(func() { process.Stop() })
	}
	stopping.Wait()
}

// Close stops the programs and the regions.
func (w *World) Close() {
	w.StopPrograms()
	w.Regions.Close()
	_ = w.DB.Close()
}
