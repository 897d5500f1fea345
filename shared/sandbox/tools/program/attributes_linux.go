package program

import "syscall"

// attributes keep a terminal's Ctrl-C from the child, so that its owner stops things in order, and
// end the child if its owner is killed.
func attributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGTERM}
}
