package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net/http"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
)

// callsPerRegion is the worker's default.
const callsPerRegion = 8

// message is what the worker sends, with a number for its id and then the person's code.
const message = `<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/" xmlns:wsa="http://www.w3.org/2005/08/addressing"><soap:Header>` +
	`<wsa:Action>` + action + `</wsa:Action><wsa:MessageID>urn:uuid:00000000-0000-4000-8000-%012d</wsa:MessageID></soap:Header>` +
	`<soap:Body><NotifyOppPregresso xmlns="urn:pregresso:notification:1"><PatientId>%s</PatientId>` +
	`<OppositionDate>2024-06-30T23:59:12+02:00</OppositionDate><OppositionValue>true</OppositionValue></NotifyOppPregresso></soap:Body></soap:Envelope>`

const action = "urn:pregresso:notification:1:notifyOppPregresso"

// deliveries times one `worker once`: the seal, the notifications, the block list and its files.
func (b *bench) deliveries(ctx context.Context) error {
	return b.atEachSize("Delivery", b.Oppositions, func(size int) (took time.Duration, err error) {
		err = b.onStage(ctx, func(s stage) error {
			took, err = s.deliver(ctx, size)
			return err
		})
		return took, err
	})
}

func (s stage) deliver(ctx context.Context, size int) (time.Duration, error) {
	if err := s.populate(ctx, max(size, s.People), size); err != nil {
		return 0, err
	}
	floor, err := s.postBare(ctx, size)
	if err != nil {
		return 0, fmt.Errorf("the bare client: %w", err)
	}
	s.Regions.Reset()

	// A running worker would have dealt with the import long before the deadline.
	if err := s.Do(ctx, "worker", "once"); err != nil {
		return 0, err
	}
	if err := s.Do(ctx, "portal", "period", "end", period); err != nil {
		return 0, err
	}
	took, peak, err := s.timed(ctx, "PREGRESSO_BLOCKLIST_DIR="+filepath.Join(s.Dir, "blocklist"), "worker", "once")
	if err != nil {
		return 0, err
	}
	if received := s.Regions.Count(); received != size {
		return 0, fmt.Errorf("the regions received %d messages, not %d", received, size)
	}
	work := fmt.Sprintf("Seal, notify and publish, %d oppositions", size)
	s.note(figure{work, perSecond(rate(size, took), "messages"), perSecond(rate(size, floor), "messages"), ratio(floor, took), atLeast(0.7)}, memory(work, peak, 200))
	return took, s.expect(ctx, size, `SELECT count(*) FROM blocklist_entries`)
}

// postBare sends the same messages to the same regions, and keeps no record.
func (s stage) postBare(ctx context.Context, size int) (time.Duration, error) {
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: s.Authority.ClientConfig("Bare client"), MaxIdleConnsPerHost: callsPerRegion}}
	defer client.CloseIdleConnections()
	callers, ctx := errgroup.WithContext(ctx)
	count := callsPerRegion * len(recipients)
	start := time.Now()
	for first := range count {
		callers.Go(func() error {
			for n := first; n < size; n += count { // This step keeps a caller on one region.
				to := person(n)
				answer, err := post(ctx, client, s.Regions[to.Region].URL, fmt.Sprintf(message, n, to.ID),
					http.Header{"Content-Type": {"text/xml; charset=utf-8"}, "Soapaction": {`"` + action + `"`}})
				if err != nil {
					return err
				}
				if !bytes.Contains(answer, []byte("Success")) {
					return fmt.Errorf("a region answered %s", answer)
				}
			}
			return nil
		})
	}
	err := callers.Wait()
	return time.Since(start), err
}

func post(ctx context.Context, client *http.Client, url, body string, header http.Header) ([]byte, error) {
	request, err := http.NewRequestWithContext(ctx, http.MethodPost, url, strings.NewReader(body))
	if err != nil {
		return nil, err
	}
	request.Header = header
	response, err := client.Do(request)
	if err != nil {
		return nil, err
	}
	defer response.Body.Close()
	return io.ReadAll(response.Body)
}
