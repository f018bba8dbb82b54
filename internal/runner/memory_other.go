//go:build !linux && !darwin && !windows

package runner

func machineMemory(int64) int64 { return unknownMemory }
