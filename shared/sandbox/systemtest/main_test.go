package systemtest

import (
	"testing"

	"pregresso/shared/sandbox/tools/browser"
	"pregresso/shared/sandbox/tools/testdb"
)

func TestMain(m *testing.M) { testdb.Main(m, browser.Close) }
