// Package program runs the real binaries, for the demo and the system tests.
package program

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"
)

// Program is a binary and its settings.
type Program struct {
	Path string
	Env  []string
	// Log, if set, receives all that the program prints.
	Log io.Writer
}

// With adds or overrides settings, each as NAME=value.
func (p Program) With(env ...string) Program {
	p.Env = slices.Concat(p.Env, env)
	return p
}

func (p Program) command(ctx context.Context, output io.Writer, args []string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, p.Path, args...)
	// The caller's own settings could point a made-up run at a real database.
	inherited := slices.DeleteFunc(os.Environ(), func(v string) bool {
		return strings.HasPrefix(v, "PREGRESSO_") || strings.HasPrefix(v, "PG")
	})
	cmd.Env = slices.Concat(inherited, p.Env)
	if p.Log != nil {
		output = io.MultiWriter(output, p.Log)
	}
	cmd.Stdout, cmd.Stderr = output, output
	cmd.SysProcAttr = attributes()
	return cmd
}

// Result is how a command ended. Code is -1 if it did not start or was killed.
type Result struct {
	Output string
	Code   int
}

// Err describes a failure, output included.
func (r Result) Err() error {
	if r.Code == 0 {
		return nil
	}
	return fmt.Errorf("exit code %d: %s", r.Code, r.Output)
}

// Run runs a command to its end.
func (p Program) Run(ctx context.Context, args ...string) Result {
	var output bytes.Buffer
	cmd := p.command(ctx, &output, args)
	if err := cmd.Run(); cmd.ProcessState == nil {
		return Result{err.Error(), -1}
	}
	return Result{output.String(), cmd.ProcessState.ExitCode()}
}

// Process is a running command.
type Process struct {
	Output Buffer
	cmd    *exec.Cmd
	done   chan struct{}
}

// Start begins a command that runs until it is stopped.
func (p Program) Start(args ...string) (*Process, error) {
	process := &Process{done: make(chan struct{})}
	process.cmd = p.command(context.Background(), &process.Output, args)
	if err := process.cmd.Start(); err != nil {
		return nil, err
	}
	go func() {
		_ = process.cmd.Wait() // Stop reports the exit code.
		close(process.done)
	}()
	return process, nil
}

// Serve starts a command and waits until it accepts connections at address.
func (p Program) Serve(address string, args ...string) (*Process, error) {
	process, err := p.Start(args...)
	if err != nil {
		return nil, err
	}
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); {
		select {
		case <-process.done:
			return nil, process.Stop().Err()
		case <-time.After(20 * time.Millisecond):
		}
		if conn, err := net.Dial("tcp", address); err == nil {
			return process, conn.Close()
		}
	}
	process.Kill()
	return nil, fmt.Errorf("%s does not listen at %s: %s", p.Path, address, process.Output.String())
}

// PID is the process's id.
func (p *Process) PID() int { return p.cmd.Process.Pid }

// Done closes when the process has ended.
func (p *Process) Done() <-chan struct{} { return p.done }

// Stop asks the process to end, and kills it after 30 seconds. It can be called again.
func (p *Process) Stop() Result {
	_ = p.cmd.Process.Signal(syscall.SIGTERM) // Fails only if it has ended.
	select {
	case <-p.done:
	case <-time.After(30 * time.Second):
		p.Kill()
	}
	return Result{p.Output.String(), p.cmd.ProcessState.ExitCode()}
}

// Kill sends SIGKILL and waits.
func (p *Process) Kill() {
	_ = p.cmd.Process.Kill() // Fails only if it has ended.
	<-p.done
}

// Buffer keeps the last megabytes written to it, and is safe for concurrent use.
type Buffer struct {
	mu   sync.Mutex
	text []byte
}

func (b *Buffer) Write(p []byte) (int, error) {
	const keep = 4 << 20
	b.mu.Lock()
	defer b.mu.Unlock()
	if b.text = append(b.text, p...); len(b.text) > 2*keep {
		b.text = slices.Clone(b.text[len(b.text)-keep:])
	}
	return len(p), nil
}

func (b *Buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return string(b.text)
}
