package postgres

import (
	"cmp"
	"strconv"
	"strings"
	"time"

	"github.com/lib/pq"
)

// sessionSettings is the select list that prepares a new session. The settings cannot travel in the
// start-up message, which PgBouncer would refuse or, if told to, ignore.
func sessionSettings(config *pq.Config, options Options) string {
	idle := milliseconds(cmp.Or(options.IdleTimeout, time.Minute))
	// These free the locks of a program that is frozen, or whose machine is gone. The URL can change them.
	settings := map[string]string{
		"idle_in_transaction_session_timeout": idle,
		"tcp_keepalives_idle":                 "15",
		"tcp_keepalives_interval":             "5",
		"tcp_keepalives_count":                "6",
	}
	// A service always reads its answers. A command's output may wait in a pager.
	if options.IdleTimeout+options.StatementTimeout > 0 {
		settings["tcp_user_timeout"] = idle
	}
	for name, value := range settings {
		settings[name] = cmp.Or(config.Runtime[name], value)
	}

	// The deadline locks work only if each statement takes a fresh snapshot.
	settings["default_transaction_isolation"] = "read committed"
	// A warning is the only sign that a commit did not reach the standby.
	settings["client_min_messages"] = "warning"
	// Compiling costs more than any query here saves by it.
	settings["jit"] = "off"
	settings["statement_timeout"] = milliseconds(options.StatementTimeout)
	if options.ByKey {
		settings["plan_cache_mode"] = "force_generic_plan"
		settings["enable_seqscan"] = "off"
	}

	// Ends a long statement whose program has died. Not every system can.
	calls := []string{`CASE WHEN version() ~ 'linux' THEN set_config('client_connection_check_interval', '5s', false) END`}
	for name, value := range settings {
		delete(config.Runtime, name)
		calls = append(calls, "set_config('"+name+"', "+pq.QuoteLiteral(value)+", false)")
	}
	return strings.Join(calls, ", ")
}

func milliseconds(d time.Duration) string { return strconv.FormatInt(d.Milliseconds(), 10) }
