package solver

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
)

// cacheFormat is part of every key, so entries of another format are never read.
const cacheFormat = 1

// Cache keeps answers in a folder, a file each. It is only ever a short cut: an
// entry that cannot be read, does not match its checksum or cannot be written
// is passed over. The zero value keeps nothing.
type Cache struct{ Dir string }

// Entry is what a cache knows of a query.
type Entry struct {
	Answer
	// Hint is the caller's note on what to try instead. It can change only the order of attempts.
	Hint int `json:"hint,omitempty"`
}

// DefaultCacheDir is EVIDENT_CACHE, or else a folder in the user's cache; empty if there is none.
func DefaultCacheDir() string {
	if dir := os.Getenv("EVIDENT_CACHE"); dir != "" {
		return dir
	}
	dir, err := os.UserCacheDir()
	if err != nil {
		return ""
	}
	return filepath.Join(dir, "evident")
}

func key(s *Solver, query Query) string {
	digest := sha256.Sum256(fmt.Appendf(nil, "%d %q %q %q %x %q",
		cacheFormat, s.Name, s.Version, s.preamble(query.Tactic), query.Frame.digest, query.Values))
	return hex.EncodeToString(digest[:])
}

func seal(key string, payload []byte) []byte {
	return fmt.Appendf(nil, "%x\n%s", sha256.Sum256(append([]byte(key), payload...)), payload)
}

// Get returns the entry for a query, if there is a whole one.
func (c Cache) Get(s *Solver, query Query) (entry Entry, found bool) {
	if c.Dir == "" {
		return entry, false
	}
	name := key(s, query)
	stored, err := os.ReadFile(filepath.Join(c.Dir, name[:2], name))
	_, payload, _ := bytes.Cut(stored, []byte("\n"))
	if err != nil || !bytes.Equal(stored, seal(name, payload)) || json.Unmarshal(payload, &entry) != nil {
		return Entry{}, false
	}
	return entry, true
}

// Put stores an entry, if it can. Readers see the old entry or the new, never a part.
func (c Cache) Put(s *Solver, query Query, entry Entry) {
	payload, err := json.Marshal(entry)
	if c.Dir == "" || err != nil {
		return
	}
	name := key(s, query)
	dir := filepath.Join(c.Dir, name[:2])
	if os.MkdirAll(dir, 0o700) != nil {
		return
	}
	file, err := os.CreateTemp(dir, "partial-")
	if err != nil {
		return
	}
	_, err = file.Write(seal(name, payload))
	if closeErr := file.Close(); err != nil || closeErr != nil || os.Rename(file.Name(), filepath.Join(dir, name)) != nil {
		os.Remove(file.Name())
	}
}
