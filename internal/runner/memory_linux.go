package runner

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"
)

// machineMemory returns the most that this process, which holds some bytes already, could have.
func machineMemory(held int64) int64 {
	root := os.DirFS("/")
	most := systemMemory(root, held)
	for resource, field := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			reserved, _ := numberAfter(root, "proc/self/status", field)
			most = min(most, max(int64(limit.Cur)-reserved<<10, 0)+held)
		}
	}
	return most
}

// systemMemory returns the least of what is free and of the limits on the cgroups that hold this process.
func systemMemory(root fs.FS, held int64) int64 {
	most := int64(unknownMemory)
	if free, known := numberAfter(root, "proc/meminfo", "MemAvailable:"); known {
		most = free<<10 + held
	}
	groups, _ := fs.ReadFile(root, "proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 || fields[1] != "" && fields[1] != "memory" {
			continue
		}
		for group := path.Join("/", fields[2]); ; group = path.Dir(group) {
			for _, file := range []string{"memory.max", "memory.limit_in_bytes"} {
				if limit, known := numberAfter(root, path.Join("sys/fs/cgroup", fields[1], group, file), ""); known {
					most = min(most, limit)
				}
			}
			if group == "/" {
				break
			}
		}
	}
	return most
}

// numberAfter returns the number that follows a label in a file, and whether there is one.
func numberAfter(root fs.FS, file, label string) (int64, bool) {
	text, _ := fs.ReadFile(root, file)
	_, rest, _ := strings.Cut(string(text), label)
	for word := range strings.FieldsSeq(rest) {
		n, err := strconv.ParseInt(word, 10, 64)
		return n, err == nil
	}
	return 0, false
}
