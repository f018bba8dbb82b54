//go:build unix

package usage

import (
	"os"
	"runtime"
	"syscall"
)

// Peak is the greatest resident size of a process or any of its children, in bytes; NaN if unknown.
func Peak(process *os.ProcessState) float64 {
	peak := float64(process.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * 1024
}
