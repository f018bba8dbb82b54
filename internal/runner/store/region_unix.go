//go:build unix

package store

import "golang.org/x/sys/unix"

// mapRegion returns zeroed memory outside Go's heap, where it neither delays
// the collector nor waits for it to be given back.
func mapRegion(size int) ([]byte, error) {
	const hugePage = 2 << 20
	region, err := unix.Mmap(-1, 0, (size+hugePage-1)/hugePage*hugePage, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil {
		return nil, ErrNoRoom
	}
	preferHugePages(region[:size/hugePage*hugePage])
	return region[:size], nil
}

func unmapRegion(region []byte) { _ = unix.Munmap(region[:cap(region)]) }

const regionsAreMapped = true
