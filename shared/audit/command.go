package audit

import (
	"context"
	"fmt"
	"os"
	"os/user"
	"strconv"

	"pregresso/shared/ident"
)

// RecordCommand records that whoever runs this process gave an administrative command. The database
// vouches for the role and the address; the account is the process's own word.
func (l *Log) RecordCommand(ctx context.Context, command string) error {
	return l.RecordAbout(ctx, command, "")
}

// RecordAbout is [Log.RecordCommand] for a command that concerns one person.
func (l *Log) RecordAbout(ctx context.Context, command string, person ident.ID) error {
	var client struct{ Role, Address string }
	err := l.db.GetContext(ctx, &client, `SELECT session_user AS role, coalesce(host(inet_client_addr()), 'local') AS address`)
	if err != nil {
		return fmt.Errorf("write the access log: %w", err)
	}
	return l.Record(ctx, Event{Actor: client.Role + " (" + account() + ")", Address: client.Address, Action: Command, Detail: command, Person: person})
}

func account() string {
	name := strconv.Itoa(os.Getuid()) // A container's user may have no name.
	if current, err := user.Current(); err == nil {
		name = current.Username
	}
	if host, err := os.Hostname(); err == nil {
		name += "@" + host
	}
	if person := os.Getenv("SUDO_USER"); person != "" {
		name = person + " as " + name
	}
	return name
}
