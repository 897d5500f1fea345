//go:build full

package systemtest

import "testing"

func TestFullAnOperatorServesThreePeopleByKeyboardWithScriptsOff(t *testing.T) { serveAQueue(t, true) }
