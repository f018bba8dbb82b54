//go:build unix

package solver

import (
	"os/exec"
	"syscall"
)

// kill ends the whole group, since a solver may be a script that starts another.
func kill(command *exec.Cmd) error { return syscall.Kill(-command.Process.Pid, syscall.SIGKILL) }
