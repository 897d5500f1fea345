package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"golang.org/x/term"
)

// ErrDeclined ends a command whose question was not answered with yes.
var ErrDeclined = errors.New("not confirmed, so nothing was changed")

// maxAnswer bounds what is read from the terminal, in bytes.
const maxAnswer = 256

// Confirmation is embedded in each command that does something which cannot be taken back.
type Confirmation struct {
	Yes bool `short:"y" help:"Do not ask first. Without a terminal, nothing is asked anyway."`
}

// Confirm says what the command is about to do and, at a terminal, waits for a yes.
// Call it before taking any lock.
func (c Confirmation) Confirm(ctx context.Context, format string, args ...any) error {
	fmt.Fprintln(os.Stderr, fmt.Sprintf(format, args...))
	if c.Yes || !term.IsTerminal(int(os.Stdin.Fd())) {
		return nil
	}
	fmt.Fprint(os.Stderr, "Go on? [y/N] ")
	answer := make(chan string, 1)
	go func() {
		line, _ := bufio.NewReader(io.LimitReader(os.Stdin, maxAnswer)).ReadString('\n') // No answer is a no.
		answer <- strings.ToLower(strings.TrimSpace(line))
	}()
	select {
	case text := <-answer:
		if slices.Contains([]string{"y", "yes", "s", "si", "sì"}, text) {
			return nil
		}
	case <-ctx.Done():
	}
	return ErrDeclined
}
