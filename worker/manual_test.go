package main

import (
	"testing"

	"pregresso/shared/sandbox/tools/manual"
)

func TestTheManualMatchesTheHelp(t *testing.T) {
	manual.Check(t, new(commands).parser(), "worker-reference.md")
}
