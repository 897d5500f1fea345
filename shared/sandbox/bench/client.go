package main

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"net"
	"net/http"
	"strings"
	"time"

	"github.com/klauspost/compress/gzip"

	"pregresso/shared/sandbox/tools/madeup"
	"pregresso/shared/sandbox/tools/world"
)

// client makes journeys over one connection. It shares its processors with what it measures, so it
// writes its requests by hand, and unpacks only the page whose hidden fields it must send back.
type client struct {
	address string
	conn    net.Conn
	answers *bufio.Reader
	cookie  string
	body    bytes.Buffer
	zipped  gzip.Reader
	page    bytes.Buffer    // The last decision page.
	times   []time.Duration // Of each request.
}

func dial(ctx context.Context, address string) (*client, error) {
	conn, err := new(net.Dialer).DialContext(ctx, "tcp", address)
	return &client{address: address, conn: conn, answers: bufio.NewReaderSize(conn, 16<<10)}, err
}

// journey is five requests: the card form, sign-in, the decision page, the opposition and the receipt.
func (c *client) journey(p madeup.Person) error {
	c.cookie = ""
	if err := c.ask("/it/card", "", ""); err != nil {
		return err
	}
	card := fmt.Sprintf("fiscal_code=%s&card_number=%s&expiry_day=%d&expiry_month=%d&expiry_year=%d",
		p.ID, p.Proof.Card, p.Proof.Date.Day, p.Proof.Date.Month, p.Proof.Date.Year)
	if err := c.ask("/it/card", card, "/it/decision"); err != nil {
		return err
	}
	if err := c.ask("/it/decision", "", ""); err != nil {
		return err
	}
	if err := c.zipped.Reset(&c.body); err != nil {
		return err
	}
	c.page.Reset()
	if _, err := c.page.ReadFrom(&c.zipped); err != nil {
		return err
	}
	hidden, _ := world.Page{Body: c.page.String()}.Hidden("/it/decision")
	if err := c.ask("/it/decision", hidden.Encode()+"&choice=oppose&notice=accepted", "/it/receipt"); err != nil {
		return err
	}
	return c.ask("/it/receipt", "", "")
}

// ask gets a page, or posts a form that must lead to next.
func (c *client) ask(path, form, next string) error {
	method, status, more := http.MethodGet, http.StatusOK, ""
	if form != "" {
		method, status = http.MethodPost, http.StatusSeeOther
		more = fmt.Sprintf("Sec-Fetch-Site: same-origin\r\nContent-Type: application/x-www-form-urlencoded\r\nContent-Length: %d\r\n", len(form))
	}
	start := time.Now()
	if err := c.conn.SetDeadline(start.Add(time.Minute)); err != nil {
		return err
	}
	_, err := fmt.Fprintf(c.conn, "%s %s HTTP/1.1\r\nHost: %s\r\nAccept-Encoding: gzip\r\n%s%s\r\n%s", method, path, c.address, c.cookie, more, form)
	if err != nil {
		return err
	}
	answer, err := http.ReadResponse(c.answers, nil)
	if err != nil {
		return err
	}
	defer answer.Body.Close()
	c.body.Reset()
	if _, err := c.body.ReadFrom(answer.Body); err != nil {
		return err
	}
	c.times = append(c.times, time.Since(start))
	if cookie, _, _ := strings.Cut(answer.Header.Get("Set-Cookie"), ";"); cookie != "" {
		c.cookie = "Cookie: " + cookie + "\r\n"
	}
	if answer.StatusCode != status || answer.Header.Get("Location") != next {
		return fmt.Errorf("%s %s gave %s", method, path, answer.Status)
	}
	return nil
}
