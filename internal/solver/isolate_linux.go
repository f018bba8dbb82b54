package solver

import (
	"os/exec"
	"syscall"
)

// isolate gives a solver a process group of its own, and has the kernel kill it if we die first.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}
