package database

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// lend returns a place for the cluster of home that PostgreSQL's user can reach. Under root, home
// may lie in a private folder, which is not ours to open up. The cluster then spends the run in
// /var/tmp, and a link in its place finds it again after a crash. giveBack brings it home.
func lend(home string) (dir string, giveBack func(), err error) {
	dir, err = os.Readlink(home)
	if err != nil {
		if os.Geteuid() != 0 || reachable(filepath.Dir(home)) {
			return home, func() {}, nil
		}
		if dir, err = moveOut(home); err != nil {
			return "", nil, err
		}
	}
	return dir, func() {
		// From another file system it cannot be moved, and the link stays.
		if os.Rename(dir, home+".back") == nil && os.Remove(home) == nil && os.Rename(home+".back", home) == nil {
			_ = os.Remove(dir + ".embedded-postgres.lock")
			_ = os.Remove(filepath.Dir(dir))
		}
	}, nil
}

func moveOut(home string) (string, error) {
	parent, err := os.MkdirTemp("/var/tmp", "pregresso-")
	if err != nil {
		return "", err
	}
	dir := filepath.Join(parent, "postgres")
	if err := os.Rename(home, dir); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", err
	}
	return dir, errors.Join(os.Chmod(parent, 0o711), os.Symlink(dir, home))
}

// reachable reports whether every user may pass through dir and all above it.
func reachable(dir string) bool {
	dir, err := filepath.EvalSymlinks(dir)
	if err != nil {
		return false
	}
	info, err := os.Stat(dir)
	return err == nil && info.Mode()&0o001 != 0 && (dir == filepath.Dir(dir) || reachable(filepath.Dir(dir)))
}
