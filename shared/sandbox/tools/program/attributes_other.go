//go:build !linux

package program

import "syscall"

// attributes leave the child in its owner's process group, as nothing else ties their lives here.
func attributes() *syscall.SysProcAttr { return nil }
