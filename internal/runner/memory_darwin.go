package runner

import "golang.org/x/sys/unix"

func machineMemory(int64) int64 {
	if size, err := unix.SysctlUint64("hw.memsize"); err == nil {
		return int64(size)
	}
	return unknownMemory
}
