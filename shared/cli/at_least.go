package cli

import (
	"fmt"
	"time"
)

// AtLeast refuses a setting that is too small.
func AtLeast[T int | time.Duration](name string, value, least T) error {
	if value < least {
		return BadSetting(name, fmt.Errorf("must be at least %v", least))
	}
	return nil
}
