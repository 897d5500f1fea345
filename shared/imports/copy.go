package imports

import (
	"context"
	"database/sql/driver"
	"encoding/hex"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/jmoiron/sqlx"

	"pregresso/shared/rome"
)

const batchSize = 1 << 20

// copier sends rows to the tables of one connection, a COPY for each batch, while the caller fills
// the next. It writes COPY's text itself: passing values through database/sql costs as much as
// reading the file does.
type copier struct {
	conn    *sqlx.Conn
	batches map[string][]byte // By table.
	sent    chan error        // Holds the last batch's result, once it has one.
}

func newCopier(conn *sqlx.Conn) *copier {
	c := &copier{conn: conn, batches: map[string][]byte{}, sent: make(chan error, 1)}
	c.sent <- nil
	return c
}

func (c *copier) add(ctx context.Context, table string, values []any) error {
	batch, err := appendRow(c.batches[table], values)
	if c.batches[table] = batch; err != nil || len(batch) < batchSize {
		return err
	}
	return c.flush(ctx, table)
}

func (c *copier) flush(ctx context.Context, table string) error {
	lines := string(c.batches[table])
	if c.batches[table] = c.batches[table][:0]; lines == "" {
		return nil
	}
	return c.start(func() error { return c.send(ctx, table, lines) })
}

// start gives the connection to work once it is free, and does not wait for the result.
func (c *copier) start(work func() error) error {
	if err := <-c.sent; err != nil {
		c.sent <- err
		return err
	}
	go func() { c.sent <- work() }()
	return nil
}

// wait returns once the connection is free.
func (c *copier) wait() error {
	err := <-c.sent
	c.sent <- err
	return err
}

func (c *copier) finish(ctx context.Context) error {
	for table := range c.batches {
		if err := c.flush(ctx, table); err != nil {
			return err
		}
	}
	return c.wait()
}

// rawCopy is the statement that lib/pq prepares for a COPY.
type rawCopy interface {
	CopyData(ctx context.Context, lines string) (driver.Result, error)
}

func (c *copier) send(ctx context.Context, table, lines string) error {
	return c.conn.Raw(func(conn any) error {
		stream, err := conn.(driver.Conn).Prepare("COPY " + table + " FROM STDIN")
		if err == nil {
			_, err = stream.(rawCopy).CopyData(context.WithoutCancel(ctx), strings.TrimSuffix(lines, "\n"))
			err = errors.Join(err, stream.Close())
		}
		if err != nil {
			return fmt.Errorf("copy rows: %w", err)
		}
		return ctx.Err()
	})
}

var copyEscapes = strings.NewReplacer(`\`, `\\`, "\t", `\t`, "\n", `\n`, "\r", `\r`)

func appendRow(text []byte, values []any) (_ []byte, err error) {
	for _, value := range values {
		if text, err = appendValue(text, value); err != nil {
			return nil, err
		}
		text = append(text, '\t')
	}
	text[len(text)-1] = '\n'
	return text, nil
}

func appendValue(text []byte, value any) ([]byte, error) {
	switch v := value.(type) {
	case nil:
		return append(text, `\N`...), nil
	case string:
		return append(text, copyEscapes.Replace(v)...), nil
	case bool:
		return strconv.AppendBool(text, v), nil
	case int64:
		return strconv.AppendInt(text, v, 10), nil
	case []byte:
		return hex.AppendEncode(append(text, `\\x`...), v), nil
	case rome.Date:
		if v.IsZero() {
			return appendValue(text, nil)
		}
		return strconv.AppendInt(text, int64(v.Year*10000+int(v.Month)*100+v.Day), 10), nil
	}
	plain, err := driver.DefaultParameterConverter.ConvertValue(value)
	if err != nil || driver.IsValue(value) {
		return nil, fmt.Errorf("cannot copy a %T", value)
	}
	return appendValue(text, plain)
}
