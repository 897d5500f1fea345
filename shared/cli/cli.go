// Package cli is what the programs' command lines share: settings, logging and exit codes.
package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"os"
	"os/signal"
	"strings"
	"syscall"

	"github.com/alecthomas/kong"

	"pregresso/shared/postgres"
)

// Version is set by the linker.
var Version = "development"

// Exit codes.
const (
	exitFailed      = 1
	exitUsage       = 2
	exitUnavailable = 3
)

const exitCodesHelp = `Exit codes: 0 done; 1 failed, or work remains; 2 a wrong command or setting; 3 the database cannot be reached.
Any setting can come from a file: add _FILE to its variable.`

// ErrReported ends a command with exit code 1, when its output has already said why.
var ErrReported = errors.New("see the report")

// SettingError is a missing or wrong setting.
type SettingError struct {
	Name string
	Err  error
}

func (e *SettingError) Error() string { return e.Name + ": " + e.Err.Error() }
func (e *SettingError) Unwrap() error { return e.Err }

// BadSetting blames err on the named variable or flag.
func BadSetting(name string, err error) error { return &SettingError{name, err} }

// Missing reports a setting that this command needs.
func Missing(name string) error { return BadSetting(name, errors.New("not set")) }

// Parser builds the command line that grammar describes.
func Parser(name, description string, grammar any) *kong.Kong {
	return kong.Must(grammar,
		kong.Name(name),
		kong.Description(description+"\n\n"+strings.ReplaceAll(exitCodesHelp, "\n", "\n\n")),
		kong.Vars{"version": name + " " + Version},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 110}),
		kong.Resolvers(kong.ResolverFunc(fromFile)),
	)
}

// Run parses the arguments, runs the chosen command and exits. A command's Run method may ask for
// a [context.Context], which ends on SIGINT or SIGTERM, for the [*kong.Context], and for any of bound.
func Run(parser *kong.Kong, bound ...any) {
	slog.SetDefault(NewLogger(os.Stderr))
	args := os.Args[1:]
	if len(args) == 0 && len(parser.Model.Children) > 0 && parser.Model.DefaultCmd == nil {
		args = []string{"--help"}
	}
	command, err := parser.Parse(args)
	if err != nil {
		parser.Errorf("%s (see %s --help)", err, parser.Model.Name)
		os.Exit(exitUsage)
	}

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // A second signal kills.
	command.BindTo(ctx, (*context.Context)(nil))
	if err := command.Run(bound...); err != nil {
		if _, denied := postgres.Denied(err); denied && command.Command() != "migrate" {
			err = fmt.Errorf("%w. If PREGRESSO_DATABASE_URL names the right account, run this release's `portal migrate` as an owner", err)
		}
		if !errors.Is(err, ErrReported) {
			parser.Errorf("%s", postgres.Scrub(err))
		}
		os.Exit(exitCode(err))
	}
}

func exitCode(err error) int {
	if _, ok := errors.AsType[*SettingError](err); ok {
		return exitUsage
	}
	if _, ok := errors.AsType[unreachable](err); ok {
		return exitUnavailable
	}
	return exitFailed
}

// fromFile gives a flag the content of the file that its variable names with _FILE added.
func fromFile(_ *kong.Context, _ *kong.Path, flag *kong.Flag) (any, error) {
	for _, name := range flag.Envs {
		path := os.Getenv(name + "_FILE")
		if path == "" {
			continue
		}
		if os.Getenv(name) != "" {
			return nil, fmt.Errorf("set %s or %s_FILE, not both", name, name)
		}
		content, err := ReadFile(name+"_FILE", path)
		return strings.TrimSpace(string(content)), err
	}
	return nil, nil
}

// maxSettingFile bounds the secrets, keys, certificates and texts that settings point to.
const maxSettingFile = 1 << 20

// ReadFile reads the file of up to 1 MiB that a setting points to.
func ReadFile(setting, path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, BadSetting(setting, err)
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxSettingFile+1))
	if err == nil && len(content) > maxSettingFile {
		err = fmt.Errorf("%s is larger than 1 MiB", path)
	}
	if err != nil {
		return nil, BadSetting(setting, err)
	}
	return content, nil
}

// NewLogger writes JSON lines, and keeps PostgreSQL's quoted values out of them.
func NewLogger(w io.Writer) *slog.Logger {
	return slog.New(slog.NewJSONHandler(w, &slog.HandlerOptions{
		ReplaceAttr: func(_ []string, attr slog.Attr) slog.Attr {
			if err, ok := attr.Value.Any().(error); ok {
				return slog.String(attr.Key, postgres.Scrub(err))
			}
			return attr
		},
	}))
}
