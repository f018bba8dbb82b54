//go:build !unix

package store

func mapRegion(size int) ([]byte, error) { return make([]byte, size), nil }

func unmapRegion([]byte) {}

const regionsAreMapped = false
