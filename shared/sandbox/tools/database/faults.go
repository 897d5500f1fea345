package database

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"syscall"

	"pregresso/shared/sandbox/tools/program"
)

// Tool is one of PostgreSQL's own programs, such as pg_dump. It exists while the server runs.
func (s *Server) Tool(name string) program.Program {
	return program.Program{Path: filepath.Join(s.Info().BinariesDir, "bin", name)}
}

// Crash stops the server at once, as `pg_ctl stop -m immediate` does: the next start has to recover.
func (s *Server) Crash() error {
	file, err := os.ReadFile(filepath.Join(s.Info().DataDir, "postmaster.pid"))
	if err != nil {
		return err
	}
	var pid int
	if _, err := fmt.Sscan(string(file), &pid); err != nil {
		return err
	}
	if err := syscall.Kill(pid, syscall.SIGQUIT); err != nil {
		return err
	}
	<-s.Done()
	return s.Close()
}

// Restart starts a stopped server again, at the same address. It needs a DataDir.
func (s *Server) Restart(ctx context.Context) error {
	again, err := Start(ctx, s.options)
	if err == nil {
		*s = *again
	}
	return err
}

// Standby starts a streaming replica of the server in dir.
func (s *Server) Standby(ctx context.Context, dir string) (*Server, error) {
	backup := s.Tool("pg_basebackup").Run(ctx, "--dbname", s.ConnectionURL(), "--pgdata", dir, "--write-recovery-conf", "--checkpoint=fast", "--no-sync")
	if err := backup.Err(); err != nil {
		return nil, fmt.Errorf("pg_basebackup: %w", err)
	}
	if os.Geteuid() == 0 {
		owner, err := Unprivileged()
		if err != nil {
			return nil, err
		}
		err = filepath.WalkDir(dir, func(path string, _ fs.DirEntry, _ error) error {
			return os.Lchown(path, int(owner.UID), int(owner.GID))
		})
		if err != nil {
			return nil, err
		}
	}
	return Start(ctx, Options{DataDir: dir, Password: s.options.Password, Parameters: s.options.Parameters})
}
