package runner

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/runner/checkpoint"
	"github.com/evident/evident/result"
)

// tangle has pooled values, several instances, a violation and a lasso.
var tangle = `param "fair" { type = bool }` + "\n" + block("channel", "wire", "carries = option(int)", "capacity = 3", "loses = true") +
	variable("x", "nat", "0") + variable("seen", "map(nat, bool)", "false") + toggle +
	block("event", "Send", "when = x < 5", "set = { x = x + 1 }", "send = { wire = -x }") +
	block("event", "Take", "receive = { m = wire }", "set = { seen[-m] = true }") +
	block("invariant", "early", "holds = !seen[3] || fair") + leadsTo("from = x == 2", "to = seen[1]")

func TestResumingChangesNothing(t *testing.T) {
	s := source(t, tangle)
	for _, options := range []Options{{}, {Compact: true, SafetyOnly: true}} {
		whole := s.explore(t, options)
		options.Checkpoint = filepath.Join(t.TempDir(), "search")
		for options.MaxStates = 1; options.MaxStates < *whole.States; options.MaxStates += *whole.States / 5 {
			options.Jobs = 1 + int(options.MaxStates%3)
			if found := s.explore(t, options); found.Search.Complete {
				t.Fatalf("the search ended at %d states", *found.States)
			}
		}
		options.MaxStates = 0
		if diff := cmp.Diff(timeless(t, whole), timeless(t, s.explore(t, options))); diff != "" {
			t.Error(diff)
		}
		if _, err := os.Stat(options.Checkpoint); !errors.Is(err, fs.ErrNotExist) {
			t.Errorf("the checkpoint of a finished search is left: %v", err)
		}
	}
}

// killer keeps each checkpoint that a kill would have left, as the search asks whether to go on.
type killer struct {
	context.Context
	path string
	left map[string]bool
}

func (k killer) Err() error {
	if contents, err := os.ReadFile(k.path); err == nil {
		k.left[string(contents)] = true
	}
	return nil
}

func TestResumingAfterAKill(t *testing.T) {
	s, path := source(t, tangle), filepath.Join(t.TempDir(), "search")
	ctx := killer{t.Context(), path, map[string]bool{}}
	whole, err := Explore(ctx, s.spec, s.setting, Options{Jobs: 1, Checkpoint: path, CheckpointEvery: 1})
	if err != nil || len(ctx.left) < 10 {
		t.Fatalf("%d checkpoints were written (%v)", len(ctx.left), err)
	}
	for contents := range ctx.left {
		if err := os.WriteFile(path, []byte(contents), 0o600); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(timeless(t, whole), timeless(t, s.explore(t, Options{Checkpoint: path}))); diff != "" {
			t.Fatal(diff)
		}
	}
}

func TestResumingSkipsWhatWasDone(t *testing.T) {
	s, path := source(t, tangle), filepath.Join(t.TempDir(), "search")
	s.explore(t, Options{Checkpoint: path, MaxStates: 300})
	if found := s.explore(t, Options{Checkpoint: path, MaxStates: 1}); *found.States < 100 {
		t.Errorf("resumed with %d states", *found.States)
	}
}

func TestCheckpointsAreRefused(t *testing.T) {
	s, path := source(t, tangle), filepath.Join(t.TempDir(), "search")
	s.explore(t, Options{Checkpoint: path, MaxStates: 100})
	sound, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	flip := func(at int) []byte { return append(append(sound[:at:at], sound[at]^1), sound[at+1:]...) }
	for _, test := range []struct {
		subject
		contents []byte
		want     string
	}{
		{source(t, strings.Replace(tangle, "x < 5", "x < 6", 1)), sound, "another spec"},
		{s, []byte("my notes"), "not a checkpoint"},
		{s, flip(strings.IndexByte(string(sound), '\n') + 1), "another version"},
		{s, flip(len(sound) / 2), "damaged"},
		{s, sound[:len(sound)-9], "damaged"},
	} {
		if err := os.WriteFile(path, test.contents, 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Explore(t.Context(), test.spec, test.setting, Options{Checkpoint: path})
		if input := (*result.InputError)(nil); !errors.As(err, &input) || !strings.Contains(err.Error(), test.want) {
			t.Errorf("got %v, want an input error that says %q", err, test.want)
		}
		if after, _ := os.ReadFile(path); string(after) != string(test.contents) {
			t.Errorf("a file that was refused as %q has changed", test.want)
		}
	}
	if _, err := Explore(t.Context(), s.spec, s.setting, Options{Checkpoint: filepath.Join(path+".absent", "search")}); err == nil {
		t.Error("a checkpoint in a missing folder was accepted")
	}
}

// FuzzCheckpoint gives any body a right checksum, so that the reader behind it is tried.
func FuzzCheckpoint(f *testing.F) {
	s, path := source(f, tangle), filepath.Join(f.TempDir(), "search")
	digest := (&exploration{spec: s.spec, setting: s.setting}).digest()
	for _, states := range []int64{3, 150, 700} {
		s.explore(f, Options{Checkpoint: path, MaxStates: states})
		body, err := checkpoint.Open(path, digest)
		if err != nil {
			f.Fatal(err)
		}
		contents, err := io.ReadAll(body)
		if err = errors.Join(err, body.Close()); err != nil {
			f.Fatal(err)
		}
		f.Add(contents)
	}
	f.Fuzz(func(t *testing.T, body []byte) {
		if err := checkpoint.Write(path, digest, func(w io.Writer) error { _, err := w.Write(body); return err }); err != nil {
			t.Fatal(err)
		}
		found, err := Explore(t.Context(), s.spec, s.setting, Options{Checkpoint: path, MaxStates: 800, Jobs: 1})
		if (found == nil) == (err == nil) {
			t.Errorf("got the result %v with the error %v", found, err)
		}
	})
}

// TestStoredCheckpointOpens fails if a change of layout or digest would strand the files that a release wrote.
func TestStoredCheckpointOpens(t *testing.T) {
	s, path := file(t, "testdata/stored/version-1.hcl"), filepath.Join(t.TempDir(), "search")
	stored, err := os.ReadFile("testdata/stored/version-1.ckpt")
	if err = errors.Join(err, os.WriteFile(path, stored, 0o600)); err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(timeless(t, s.explore(t, Options{})), timeless(t, s.explore(t, Options{Checkpoint: path}))); diff != "" {
		t.Error(diff)
	}
}
