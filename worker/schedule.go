package main

import (
	"errors"
	"strings"
	"time"

	"github.com/robfig/cron/v3"
)

// parseSchedule refuses what the library would panic on, and a schedule that would never wake the worker.
func parseSchedule(text string) (cron.Schedule, error) {
	if strings.Contains(text, "TZ=") && !strings.Contains(text, " ") {
		return nil, errors.New("a time zone needs five cron fields after it, as in 'CRON_TZ=Europe/Rome * * * * *'")
	}
	schedule, err := cron.ParseStandard(text)
	if err == nil && schedule.Next(time.Now()).IsZero() {
		return nil, errors.New("that day never comes")
	}
	return schedule, err
}

// startingNow adds a first tick at start-up to a schedule.
type startingNow struct {
	cron.Schedule
	started bool
}

func (s *startingNow) Next(now time.Time) time.Time {
	if s.started {
		return s.Schedule.Next(now)
	}
	s.started = true
	return now
}
