package main

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// load has the clients call work with 0, 1, 2 and so on, until the time is up or most calls were made.
func (b *bench) load(ctx context.Context, limit time.Duration, most int, work func(ctx context.Context, i int) error) (done int, took time.Duration, err error) {
	clients, ctx := errgroup.WithContext(ctx)
	var next atomic.Int64
	start := time.Now()
	for range b.Clients {
		clients.Go(func() error {
			for time.Since(start) < limit {
				i := int(next.Add(1)) - 1
				if i >= most {
					break
				}
				if err := work(ctx, i); err != nil {
					return err
				}
			}
			return nil
		})
	}
	err = clients.Wait()
	return min(int(next.Load()), most), time.Since(start), err
}

func (b *bench) duration() time.Duration { return time.Duration(b.Seconds) * time.Second }

func percentile[T cmp.Ordered](values []T, p int) T {
	return slices.Sorted(slices.Values(values))[(len(values)-1)*p/100]
}
