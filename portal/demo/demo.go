package main

import (
	"context"
	"crypto/rand"
	"encoding/hex"
	"errors"
	"fmt"
	"io/fs"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"syscall"

	"pregresso/shared/postgres"
	"pregresso/shared/sandbox/outside/idp"
	"pregresso/shared/sandbox/tools/database"
	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

type demo struct {
	// PortalURL and URL are the addresses of the portal and of the demo page, with no final slash.
	PortalURL, URL string

	bin, dir, portalAddress string

	admin     *postgres.DB
	world     *world.World
	providers *idp.Sandbox
	routes    *http.ServeMux
	parts     []part
	people    []sample
	closers   []func()
	// changing keeps the page from reading while a button is at work.
	changing sync.RWMutex
}

// atClose has stop called when the demo ends, latest first.
func (d *demo) atClose(stop func()) { d.closers = append(d.closers, stop) }

func (d *demo) close() {
	d.changing.Lock()
	defer d.changing.Unlock()
	for _, stop := range slices.Backward(d.closers) {
		stop()
	}
}

// open starts everything, on the data that d.dir holds if there is any.
func (d *demo) open(ctx context.Context) error {
	log, err := d.claimDir()
	if err != nil {
		return err
	}
	secret, err := keptSecret(filepath.Join(d.dir, "secret"))
	if err != nil {
		return err
	}
	password, err := keptSecret(filepath.Join(d.dir, "password"))
	if err != nil {
		return err
	}
	server, err := database.Start(ctx, database.Options{DataDir: filepath.Join(d.dir, "postgres"), Password: password})
	if err != nil {
		return err
	}
	d.atClose(func() { _ = server.Close() })
	if d.admin, err = postgres.Open(server.URL("postgres"), postgres.Options{Connections: 1}); err != nil {
		return err
	}
	d.atClose(func() { _ = d.admin.Close() })
	d.world, err = world.New(world.Config{Bin: d.bin, Dir: d.dir, DatabaseURL: server.URL("demo"), Secret: secret, Log: log})
	if err != nil {
		return err
	}
	d.atClose(d.world.Close)

	d.people = samples()
	for _, add := range parts {
		part, err := add(ctx, d)
		if err != nil {
			return err
		}
		d.parts, d.people = append(d.parts, part), append(d.people, part.people...)
	}
	return d.start(ctx)
}

// claimDir opens the programs' log, whose lock keeps a second demo out of the folder.
func (d *demo) claimDir() (*os.File, error) {
	if err := os.MkdirAll(d.dir, 0o755); err != nil {
		return nil, err
	}
	log, err := os.OpenFile(filepath.Join(d.dir, "programs.log"), os.O_CREATE|os.O_WRONLY|os.O_APPEND, 0o600)
	if err != nil {
		return nil, err
	}
	d.atClose(func() { _ = log.Close() })
	if err := syscall.Flock(int(log.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		return nil, fmt.Errorf("another demo is using %s: %w", d.dir, err)
	}
	return log, nil
}

// keptSecret reads the secret of earlier runs, or makes the first.
func keptSecret(path string) (string, error) {
	secret, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		random := make([]byte, 32)
		rand.Read(random)
		secret = hex.AppendEncode(nil, random)
		err = os.WriteFile(path, secret, 0o600)
	}
	return string(secret), err
}

// start fills the database, keeping the decisions and periods that it has, and starts the programs.
func (d *demo) start(ctx context.Context) error {
	if err := d.load(ctx); err != nil {
		return err
	}
	for _, part := range d.parts {
		if part.start != nil {
			if err := part.start(ctx); err != nil {
				return err
			}
		}
	}
	if _, err := d.world.Start("PREGRESSO_SCHEDULE=@every 1s", "PREGRESSO_BLOCKLIST_DIR="+d.blockListDir(), "worker", "run"); err != nil {
		return err
	}
	_, err := d.world.ServePortal(d.portalAddress)
	return err
}

func (d *demo) load(ctx context.Context) error {
	var exists bool
	if err := d.admin.GetContext(ctx, &exists, `SELECT EXISTS (SELECT FROM pg_database WHERE datname = 'demo')`); err != nil {
		return err
	}
	if !exists {
		if _, err := d.admin.ExecContext(ctx, `CREATE DATABASE demo`); err != nil {
			return err
		}
	}
	if err := d.world.Install(ctx); err != nil {
		return err
	}
	var people []madeup.Person
	for _, sample := range d.people {
		people = append(people, sample.Person)
	}
	if err := d.world.AddPeople(ctx, people...); err != nil {
		return err
	}
	for _, rule := range []string{"new-adults", "reactivated"} {
		if err := d.world.Do(ctx, "portal", "rules", "enable", rule); err != nil {
			return err
		}
	}
	if last, err := d.lastPeriod(ctx); err != nil || last.Count > 0 {
		return err
	}
	return d.openFirstPeriod(ctx)
}

func (d *demo) blockListDir() string { return filepath.Join(d.dir, "blocklist") }

// startAfresh forgets every decision, period and message.
func (d *demo) startAfresh(ctx context.Context) error {
	d.world.StopPrograms()
	d.world.Regions.Reset()
	if err := os.RemoveAll(d.blockListDir()); err != nil {
		return err
	}
	// Idle connections would be cut with the database, and fail at their next use.
	d.world.DB.SetMaxIdleConns(0)
	if _, err := d.admin.ExecContext(ctx, `DROP DATABASE IF EXISTS demo WITH (FORCE)`); err != nil {
		return err
	}
	return d.start(ctx)
}
