//go:build full

package systemtest

import (
	"archive/zip"
	"bufio"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/testdb"
	"pregresso/shared/sandbox/tools/world"
)

func TestFullDrillAFloodIsShedInBoundedMemory(t *testing.T) {
	const places = 128
	people := population()
	w := world.ForTest(t).Open(people...)
	portal := w.Portal(fmt.Sprint("PREGRESSO_MAX_REQUESTS=", places))
	crowd := startCrowd(t, people, 10*places, w.Site, pooled(t))
	world.Eventually(t, "someone is turned away", func() bool { _, failures := crowd.count(); return failures > 0 })
	crowd.advance()
	crowd.check(w.DB, http.StatusServiceUnavailable)
	if t.Logf("peak memory %d MB", portal.PeakMemory()/1e6); portal.PeakMemory() > 256e6 {
		t.Error("the portal took over 256 MB")
	}
}

func TestFullDrillPeopleSignedInGoOnWhileNewcomersAreTurnedAway(t *testing.T) {
	const places = 8
	people := population()
	w := world.ForTest(t).Open(people...)
	w.Portal(fmt.Sprint("PREGRESSO_MAX_REQUESTS=", places))
	early := w.Visitor()
	form, err := early.SignIn(t.Context(), people[0])
	w.Must(err)

	// Only signing in reads this table, so newcomers keep their places however fast the machine is.
	jam, err := w.DB.BeginTx(t.Context(), nil)
	w.Must(err)
	_, err = jam.ExecContext(t.Context(), `LOCK attempts`)
	w.Must(err)
	crowd := startCrowd(t, people[1:], 10*places, w.Site, pooled(t))
	world.Eventually(t, "newcomers hold all their places, and the rest are turned away", func() bool {
		_, failures := crowd.count()
		return failures > 0 && testdb.Get[int](t, w.DB, `SELECT count(*) FROM pg_stat_activity WHERE datname = current_database() AND wait_event = 'relation'`) >= places/2
	})

	if page, err := early.Choose(t.Context(), form, world.Oppose); err != nil || !page.IsReceipt() {
		t.Errorf("someone signed in got %d, error %v", page.Code, err)
	}
	w.Must(jam.Rollback())
	crowd.advance()
	crowd.check(w.DB, http.StatusServiceUnavailable)
}

func TestFullDrillSlowAndOversizedRequestsMeetTheLimits(t *testing.T) {
	person := madeup.WithCard(1, "030")
	w := world.ForTest(t).Open(person)
	w.Portal("PREGRESSO_MAX_REQUESTS=2")
	send := func(request string) *bufio.Reader {
		conn, err := net.Dial("tcp", strings.TrimPrefix(w.Site, "http://"))
		w.Must(err)
		t.Cleanup(func() { _ = conn.Close() })
		w.Must(conn.SetDeadline(time.Now().Add(2 * time.Minute)))
		_, err = io.WriteString(conn, request)
		w.Must(err)
		return bufio.NewReader(conn)
	}
	const post = "POST /it/card HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/x-www-form-urlencoded\r\n"

	var slow []*bufio.Reader
	for range 50 {
		slow = append(slow, send(post), send(post+"Content-Length: 100\r\n\r\nfiscal_code="))
	}
	w.Decide(person, world.Oppose) // The slow hold neither of the two places.

	padding := strings.Repeat("a", 24<<10)
	for want, request := range map[string]string{
		"413": fmt.Sprintf("%sContent-Length: %d\r\n\r\n%s", post, len(padding), padding),
		"431": post + "Cookie: " + padding + "\r\n\r\n",
	} {
		if status, err := send(request).ReadString('\n'); !strings.Contains(status, want) {
			t.Errorf("want %s, got %q, error %v", want, status, err)
		}
	}
	for _, conn := range slow {
		if _, err := io.Copy(io.Discard, conn); err != nil {
			t.Fatalf("the portal did not hang up on a slow client: %v", err)
		}
	}
}

func TestFullDrillOversizedFilesAreRefusedAndChangeNothing(t *testing.T) {
	w := world.ForTest(t).Open(madeup.WithCard(1, "030"))
	flood := func(out io.Writer, start, repeated string) (err error) {
		_, err = io.WriteString(out, start)
		for chunk, i := strings.Repeat(repeated, 1<<20/len(repeated)), 0; i < 200 && err == nil; i++ {
			_, err = io.WriteString(out, chunk)
		}
		return err
	}
	for name, write := range map[string]func(io.Writer) error{
		"a row of 200 MB": func(file io.Writer) error { return flood(file, "id,region\n\"", "a") },
		"200 MB of empty rows, compressed": func(file io.Writer) error {
			packed := gzip.NewWriter(file)
			return errors.Join(flood(packed, "id,region\n", "\n"), packed.Close())
		},
		"a workbook of over 128 MiB": func(file io.Writer) error {
			book := zip.NewWriter(file)
			part, err := book.CreateHeader(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Store})
			w.Must(err)
			return errors.Join(flood(part, "<workbook>", " "), book.Close())
		},
	} {
		err := w.Import(t.Context(), write, "portal", "import", "people", "--replace")
		if t.Logf("%s: %v", name, err); err == nil || !statedLimit.MatchString(err.Error()) {
			t.Errorf("%s was not refused with its limit", name)
		}
	}
	if testdb.Get[int](t, w.DB, `SELECT count(*) FROM people WHERE assisted`) != 1 {
		t.Error("a refused file changed the registry")
	}
}

var statedLimit = regexp.MustCompile(`\d+ (KiB|MiB|times)`)
