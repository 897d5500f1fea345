package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"database/sql"
	"errors"
	"net/http"
	"os"
	"strconv"
	"time"

	_ "github.com/lib/pq" // The floor's driver.
)

// floorSettings make this program serve the floor of a journey, in a process of its own like the portal.
type floorSettings struct {
	FloorListen   string `hidden:"" env:"FLOOR_LISTEN"`
	FloorDatabase string `hidden:"" env:"FLOOR_DATABASE"`
	FloorPage     string `hidden:"" env:"FLOOR_PAGE"`
}

const journeyTable = `CREATE TABLE floor (seq bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY, person_id text COLLATE "C", value text);
	CREATE INDEX ON floor (person_id, seq)`

// serveFloor answers a journey's five requests with the least that they could take: one prepared
// statement for each of the four personal ones, and one page compressed ahead of time.
func (f floorSettings) serveFloor(ctx context.Context, connections int) error {
	page, err := f.packedPage()
	if err != nil {
		return err
	}
	// A plan made while the table is empty would scan it for ever, and slow the floor as it fills.
	db, err := sql.Open("postgres", f.FloorDatabase+"&enable_seqscan=off&plan_cache_mode=force_generic_plan")
	if err != nil {
		return err
	}
	defer db.Close()
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
	match, matchErr := db.PrepareContext(ctx, `SELECT region FROM people WHERE id = $1`)
	read, readErr := db.PrepareContext(ctx, `SELECT value FROM floor WHERE person_id = $1 ORDER BY seq + 0 DESC LIMIT 1`)
	insert, insertErr := db.PrepareContext(ctx, `INSERT INTO floor (person_id, value) VALUES ($1, 'opposed') RETURNING value`)
	if err := errors.Join(matchErr, readErr, insertErr); err != nil {
		return err
	}

	show := func(w http.ResponseWriter, _ *http.Request) {
		w.Header()["Content-Encoding"], w.Header()["Content-Type"] = []string{"gzip"}, []string{"text/html"}
		w.Header().Set("Content-Length", strconv.Itoa(len(page)))
		_, _ = w.Write(page) // Fails only when the client has gone.
	}
	routes := http.NewServeMux()
	routes.HandleFunc("GET /it/card", show)
	routes.HandleFunc("POST /it/card", after(match, redirect("/it/decision")))
	routes.HandleFunc("GET /it/decision", after(read, show))
	routes.HandleFunc("POST /it/decision", after(insert, redirect("/it/receipt")))
	routes.HandleFunc("GET /it/receipt", after(read, show))
	server := &http.Server{Addr: f.FloorListen, Handler: routes, ReadHeaderTimeout: time.Minute}
	context.AfterFunc(ctx, func() { _ = server.Close() })
	if err := server.ListenAndServe(); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func (f floorSettings) packedPage() ([]byte, error) {
	page, err := os.ReadFile(f.FloorPage)
	var packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	_, _ = zipper.Write(page) // A buffer takes everything.
	err = errors.Join(err, zipper.Close())
	return packed.Bytes(), err
}

// after runs a statement for the person in the cookie or the form, and then answers.
func after(statement *sql.Stmt, answer http.HandlerFunc) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		id := r.PostFormValue("fiscal_code")
		if cookie, err := r.Cookie("session"); err == nil {
			id = cookie.Value
		} else {
			w.Header().Set("Set-Cookie", "session="+id)
		}
		// Not the request's context, which would cost the driver a goroutine.
		if err := statement.QueryRowContext(context.Background(), id).Scan(new(string)); err != nil && !errors.Is(err, sql.ErrNoRows) {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		answer(w, r)
	}
}

func redirect(path string) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Location", path)
		w.WriteHeader(http.StatusSeeOther)
	}
}
