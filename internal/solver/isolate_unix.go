//go:build unix && !linux

package solver

import (
	"os/exec"
	"syscall"
)

// isolate gives a solver a process group of its own.
func isolate(command *exec.Cmd) { command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }
