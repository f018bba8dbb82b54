//go:build amd64 || arm64

package store

// prefetch asks for the cache lines at some addresses, and does not wait for them.
//
//go:noescape
func prefetch(addresses []uintptr)
