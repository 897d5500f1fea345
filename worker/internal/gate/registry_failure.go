package gate

import (
	"context"
	"errors"
)

// badAnswerError is what was wrong with the registry's answer, in words that hold no address and no patient.
type badAnswerError string

func (e badAnswerError) Error() string { return string(e) }

// told is as much of the registry's failure as the caller may know. The log has the rest.
func told(err error) string {
	if bad, ok := errors.AsType[badAnswerError](err); ok {
		return string(bad)
	}
	if errors.Is(err, context.DeadlineExceeded) {
		return "it did not answer in time"
	}
	return "the connection failed"
}
