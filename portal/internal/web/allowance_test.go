package web

import (
	"testing"
	"time"
)

func TestAnAllowanceRefillsAndForgetsIdleNetworks(t *testing.T) {
	a, start := NewAllowance(2, time.Minute), time.Now()
	for i, step := range []struct {
		ip      string
		after   time.Duration
		allowed bool
	}{
		{"2001:db8::1", 0, true}, {"2001:db8::2", 0, true}, {"2001:db8::3", 0, false}, {"192.0.2.1", 0, true},
		{"2001:db8::1", 31 * time.Second, true}, {"2001:db8::1", 31 * time.Second, false}, {"192.0.2.2", time.Hour, true},
	} {
		if a.Take(step.ip, start.Add(step.after)) != step.allowed {
			t.Errorf("step %d: want %v", i, step.allowed)
		}
	}
	if len(a.buckets) != 1 {
		t.Errorf("it remembers %d addresses", len(a.buckets))
	}
	if !NewAllowance(0, time.Minute).Take("192.0.2.1", start) {
		t.Error("0 is a limit")
	}
}
