package store

import "golang.org/x/sys/unix"

// preferHugePages spares most random probes a miss in the TLB. It is only a hint.
func preferHugePages(region []byte) { _ = unix.Madvise(region, unix.MADV_HUGEPAGE) }
