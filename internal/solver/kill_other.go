//go:build !unix

package solver

import "os/exec"

func isolate(*exec.Cmd) {}

func kill(command *exec.Cmd) error { return command.Process.Kill() }
