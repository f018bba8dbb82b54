//go:build unix

package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/result"
)

func (s *sandbox) verdicts(wait func() (int, *result.Result)) (verdicts []string, cached int) {
	s.Helper()
	found := s.want(wait, "exit=1", "even=proved", "small=violated")
	for _, claim := range found.Claims {
		verdicts = append(verdicts, claim.Name+" "+string(claim.Status))
	}
	for _, cell := range found.Obligations {
		verdicts = append(verdicts, cell.Event+" "+cell.Claim+" "+string(cell.Status))
	}
	return verdicts, found.Proof.Cached
}

func TestDamagedCacheChangesNoVerdict(t *testing.T) {
	s := newSandbox(t, brokenCounter)
	want, _ := s.verdicts(s.prove("--no-cache"))
	same := func(when string, wait func() (int, *result.Result)) int {
		t.Helper()
		got, cached := s.verdicts(wait)
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", when, diff)
		}
		return cached
	}
	first, second := s.prove(), s.prove()
	same("one of two runs at once", first)
	same("the other", second)
	if same("from the cache", s.prove()) == 0 {
		t.Fatal("the cache was not used")
	}
	paths, err := filepath.Glob(filepath.Join(s.cache, "*", "*"))
	s.must(err)
	var whole [][]byte
	for _, path := range paths {
		entry, err := os.ReadFile(path)
		s.must(err)
		whole = append(whole, entry)
	}
	for name, damage := range map[string]func(i int) []byte{
		"truncated": func(i int) []byte { return whole[i][:len(whole[i])*i/len(whole)] },
		"swapped":   func(i int) []byte { return whole[(i+1)%len(whole)] },
		"altered": func(i int) []byte {
			seal, _, _ := bytes.Cut(whole[i], []byte("\n"))
			return slices.Concat(seal, []byte("\n"+`{"status":"unsat"}`))
		},
	} {
		for i, path := range paths {
			s.must(os.WriteFile(path, damage(i), 0o600))
		}
		same(name, s.prove())
	}
	for _, path := range paths {
		s.must(os.Remove(path))
		s.must(os.Mkdir(path, 0o700))
	}
	same("entries that cannot be replaced", s.prove())
	// Permissions do not stop root, but no one can write under a file.
	s.cache = filepath.Join(s.dir, "spec.hcl")
	same("a folder that cannot be written", s.prove())
}

// TestFullCacheChangesNoVerdict lets no file grow, as on a full disk.
func TestFullCacheChangesNoVerdict(t *testing.T) {
	s := newSandbox(t, brokenCounter)
	want, _ := s.verdicts(s.prove("--no-cache"))
	s.wrapper = []string{"sh", "-c", `ulimit -f 0 && exec "$@"`, "sh"}
	got, _ := s.verdicts(s.prove())
	left, err := filepath.Glob(filepath.Join(s.cache, "*", "*"))
	if diff := cmp.Diff(want, got); diff != "" || len(left) > 0 || err != nil {
		t.Errorf("left %q (%v):\n%s", left, err, diff)
	}
}
