package people

import (
	"encoding/binary"
	"time"

	"github.com/lib/pq"

	"pregresso/shared/ident"
	"pregresso/shared/imports"
	"pregresso/shared/rome"
)

// sieve compares the assisted alone: the others stay stored for good, whether files list them or not.
func (t *Table) sieve() *imports.Sieve {
	const assisted, diedOn, previous = 2, 7, 8 // Places among the staged values.
	keyID := t.keys.Current().ID
	return &imports.Sieve{
		Stored: `SELECT record_send((id, region, card_hash, stp_hash, birth_date, reactivated_on, died_on, key_id = ` + pq.QuoteLiteral(keyID) + `))
			FROM people WHERE assisted AND id > run.after AND id <= run.through ORDER BY id`,
		Bytes: func(to []byte, staged []any) []byte {
			if staged[assisted] != true {
				return to
			}
			return appendRecord(to, staged[0], staged[1], staged[3], staged[4], staged[5], staged[6], staged[diedOn], true)
		},
		Plain: func(staged []any) (ident.Region, bool) {
			region, _ := staged[1].(string)
			return ident.Region(region), staged[assisted] == true && staged[diedOn] == (rome.Date{}) && staged[previous] == nil
		},
		Clashes: `SELECT EXISTS (SELECT FROM staged s, unnest(string_to_array(s.previous, ' ')) old JOIN people p ON p.id = old
			WHERE p.assisted AND NOT EXISTS (SELECT FROM staged WHERE id = old) AND NOT EXISTS (SELECT FROM unsure WHERE p.id > after AND p.id <= through))`,
	}
}

// appendRecord writes PostgreSQL's binary form of a record, which costs the server far less than text:
// the number of fields, then each one's type, length and content. A mistake here can only make an
// unchanged row look changed.
func appendRecord(to []byte, fields ...any) []byte {
	const boolType, bytesType, textType, dateType, null = 16, 17, 25, 1082, 1<<32 - 1
	put := binary.BigEndian.AppendUint32
	to = put(to, uint32(len(fields)))
	for _, field := range fields {
		switch v := field.(type) {
		case string:
			to = append(put(put(to, textType), uint32(len(v))), v...)
		case []byte:
			to = append(put(put(to, bytesType), uint32(len(v))), v...)
		case nil: // Only a hash.
			to = put(put(to, bytesType), null)
		case bool: // Only true.
			to = append(put(put(to, boolType), 1), 1)
		case rome.Date:
			if to = put(to, dateType); v.IsZero() {
				to = put(to, null)
			} else { // Days from 2000.
				to = put(put(to, 4), uint32(time.Date(v.Year, v.Month, v.Day, 0, 0, 0, 0, time.UTC).Unix()/86400-10957))
			}
		}
	}
	return to
}
