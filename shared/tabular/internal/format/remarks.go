package format

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// What database clients print around their rows, in English and Italian.
var (
	rowCount = anyOf(
		`\(N (?:rows?|row\(s\)|rig[ah]e?)(?: affected| interessat[ae])?\)`, // psql and SQL Server.
		`\((?:righe interessate|rows affected): N\)`,
		`N (?:rows?|rig[ah]e?|record(?:\(s\)|s)?) (?:selected|selezionat[aeio](?:/i)?)\.?`, // SQL*Plus and Db2.
		`selezionat[ae] N rig[ah]e?\.?`,
		`N rows? in set(?:, \d+ warnings?)?(?: \(.*\))?`, // MySQL.
		`(?:no rows selected|nessuna riga selezionata|empty set(?: \(.*\))?)()`,
	)
	chatter = anyOf(
		`(?:SQL|mysql|sqlite|db2 =|MariaDB \[\w*\]|\d+)>(?: .*)?`, `\w+=[#>](?: .*)?`, `spool off;?`, `bye`,
		`(?:completion time|ora di completamento|elapsed|trascorso|passati|time|tempo|durata): +\d.*`,
		`(?:disconnected from|disconnesso da|disconnessione da) Oracle.*`, `version[e]? [\d.]+`,
		`PL/SQL procedure successfully completed\.`, `procedura PL/SQL completata correttamente\.`, `commit complet(?:e|ato)\.`,
		`warning: null value is eliminated by .*`, `avviso: (?:il )?valore null .*`,
		`(?:\pL{3} \pL{3} +\d+ +)?(?:page|pagina) +\d+`,
	)
	failure = anyOf(`(?:ORA|SP2)-\d+:.*`, `(?:msg|messaggio) \d+, (?:level|livello) .*`, `(?:ERROR|ERRORE|FATAL)(?: \d+ \(\w+\).*)?:.*`)
)

// anyOf matches a whole line. N stands for a number, which may have its thousands set apart.
func anyOf(patterns ...string) *regexp.Regexp {
	all := strings.NewReplacer("N ", `(\d[\d.,]*) `, ` N\)`, ` (\d[\d.,]*)\)`).Replace(strings.Join(patterns, "|"))
	return regexp.MustCompile(`(?i)^(?:` + all + `)$`)
}

func isRemark(line string) bool {
	return rowCount.MatchString(line) || chatter.MatchString(line) || failure.MatchString(line)
}

// isRule knows a line of dashes, with whatever joins and borders them.
func isRule(line string) bool {
	return !hasMoreThanRule(line) && dashes.MatchString(line)
}

var dashes = regexp.MustCompile(`[-=─═]{2}`)

func hasMoreThanRule(text string) bool {
	return strings.ContainsFunc(text, func(c rune) bool { return !strings.ContainsRune("-=+|:;, \t", c) && (c < '─' || c > '╿') })
}

// tally holds a file to the number of rows that it states.
type tally struct{ rows, blank int }

// add tells a row of data from what is printed around it.
func (t *tally) add(record Record) (isData bool, err error) {
	filled := width(record.Cells)
	switch {
	case filled == 0:
		if len(record.Cells) > 1 { // A row of nulls, which the client counted.
			t.blank++
		}
		return false, nil
	case !slices.ContainsFunc(record.Cells, hasMoreThanRule) && isRule(strings.Join(record.Cells, "")):
		return false, nil
	case filled > 1 || !isRemark(record.Cells[0]):
		t.rows++
		return true, nil
	case failure.MatchString(record.Cells[0]):
		return false, fmt.Errorf("line %d: the database reported an error here, so rows may be missing: export the file again", record.Line)
	}
	if found := rowCount.FindStringSubmatch(record.Cells[0]); found != nil {
		stated, _ := strconv.Atoi(strings.NewReplacer(".", "", ",", "").Replace(strings.Join(found[1:], ""))) // "No rows" is 0.
		if stated < t.rows || stated > t.rows+t.blank {
			return false, fmt.Errorf("line %d: the row count says %d, but the file has %d: export it again", record.Line, stated, t.rows)
		}
		*t = tally{}
	}
	return false, nil
}
