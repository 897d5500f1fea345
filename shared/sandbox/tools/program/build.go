package program

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
)

// Root is the checkout that the working directory lies in.
func Root() (string, error) {
	gomod, err := exec.Command("go", "env", "GOMOD").Output()
	return filepath.Dir(strings.TrimSpace(string(gomod))), err
}

// Build compiles a main package, such as "portal" or "portal/demo", into the checkout's bin/test.
func Build(pkg string) (Program, error) {
	root, err := Root()
	if err != nil {
		return Program{}, err
	}
	path := filepath.Join(root, "bin", "test", filepath.Base(pkg))
	if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
		return Program{}, err
	}

	// Test packages run side by side, and none may start a binary that another is writing.
	lock, err := os.Create(path + ".lock")
	if err != nil {
		return Program{}, err
	}
	defer lock.Close()
	if err := syscall.Flock(int(lock.Fd()), syscall.LOCK_EX); err != nil {
		return Program{}, err
	}
	if output, err := exec.Command("go", "build", "-o", path, "pregresso/"+pkg).CombinedOutput(); err != nil {
		return Program{}, fmt.Errorf("build %s: %w\n%s", pkg, err, output)
	}
	return Program{Path: path}, nil
}

// BuildAll compiles several main packages, and returns the folder that holds them.
func BuildAll(pkgs ...string) (dir string, err error) {
	for _, pkg := range pkgs {
		built, err := Build(pkg)
		if err != nil {
			return "", err
		}
		dir = filepath.Dir(built.Path)
	}
	return dir, nil
}
