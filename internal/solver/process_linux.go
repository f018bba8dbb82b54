package solver

import (
	"fmt"
	"os"
	"os/exec"
	"syscall"
	"time"
)

// isolate gives a solver a process group of its own, and has the kernel kill it if we die first.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// waited is how long a process has been ready to run, but had no processor.
func waited(command *exec.Cmd) time.Duration {
	var ran, queued time.Duration
	stats, _ := os.ReadFile(fmt.Sprintf("/proc/%d/schedstat", command.Process.Pid))
	_, _ = fmt.Sscan(string(stats), &ran, &queued) // without the file, no wait is known
	return queued
}
