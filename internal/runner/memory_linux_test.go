package runner

import (
	"testing"
	"testing/fstest"
)

func TestSystemMemory(t *testing.T) {
	for want, files := range map[int64]map[string]string{
		4096 + 7: {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "max\n"},
		1000:     {"proc/self/cgroup": "0::/job/step\n", "sys/fs/cgroup/job/memory.max": "1000\n", "sys/fs/cgroup/job/step/memory.max": "3000\n"},
		2000:     {"proc/self/cgroup": "5:cpu:/other\n4:memory:/job\n", "sys/fs/cgroup/memory/job/memory.limit_in_bytes": "2000\n"},
	} {
		root := fstest.MapFS{"proc/meminfo": {Data: []byte("MemTotal: 9 kB\nMemAvailable:   4 kB\n")}}
		for name, text := range files {
			root[name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := systemMemory(root, 7); got != want {
			t.Errorf("got %d, want %d", got, want)
		}
	}
}
