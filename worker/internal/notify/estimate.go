package notify

import (
	"math"
	"time"
)

// Never is the time that messages take to a region with no URL.
const Never time.Duration = math.MaxInt64

// Takes estimates the time for so many messages, if the region needs answerTime for each.
func (e Endpoint) Takes(messages int, answerTime time.Duration) time.Duration {
	if messages > 0 && e.URL == "" {
		return Never
	}
	rounds := (messages + e.Concurrency - 1) / e.Concurrency
	takes := time.Duration(rounds) * answerTime
	if e.Rate > 0 {
		takes = max(takes, time.Duration(messages)*time.Second/time.Duration(e.Rate))
	}
	return takes
}
