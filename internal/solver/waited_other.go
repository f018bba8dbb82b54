//go:build !linux

package solver

import (
	"os/exec"
	"time"
)

func waited(*exec.Cmd) time.Duration { return 0 }
