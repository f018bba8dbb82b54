package atomicfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func TestWriteKeepsLinksAndPermissions(t *testing.T) {
	dir := t.TempDir()
	target, link := filepath.Join(dir, "target"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(target, []byte("old"), 0o600), os.Symlink(target, link), Write(link, []byte("new"))); err != nil {
		t.Fatal(err)
	}
	text, _ := os.ReadFile(target)
	info, _ := os.Stat(target)
	entries, _ := os.ReadDir(dir)
	if string(text) != "new" || info.Mode().Perm() != 0o600 || len(entries) != 2 || entries[0].Type() != fs.ModeSymlink {
		t.Errorf("the target holds %q with mode %v, among %v", text, info.Mode(), entries)
	}
}

func TestWriteDoesNotNameItsDraft(t *testing.T) {
	err := Write(filepath.Join(t.TempDir(), "missing", "file"), nil)
	if !errors.Is(err, fs.ErrNotExist) || errors.As(err, new(*fs.PathError)) {
		t.Errorf("got %v, want the bare cause", err)
	}
}
