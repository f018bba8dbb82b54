package main

import (
	"errors"
	"flag"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

var (
	update = flag.Bool("update", false, "rewrite the expected output in testdata/script")
	long   = flag.Bool("long", false, "also run the expect-long lines of specs and the slow commands of the manual")
)

// repository is the root of the module, seen from the tests.
const repository = "../.."

// TestMain puts this test binary on the PATH as evident.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"evident": main}) }

func TestScript(t *testing.T) {
	t.Parallel()
	root, err := filepath.Abs(repository)
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir:           "testdata/script",
		UpdateScripts: *update,
		Cmds:          map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
		Condition: func(name string) (bool, error) {
			if name != "ci" {
				return false, errors.New("unknown condition " + name)
			}
			return os.Getenv("CI") == "true", nil
		},
		Setup: func(env *testscript.Env) error {
			env.Vars = append(env.Vars, "ROOT="+root)
			env.Vars = append(env.Vars, privateCache(filepath.Join(env.WorkDir, ".home"))...)
			return nil
		},
	})
}

// exits is the script command "exits CODE PROGRAM ARGUMENT…".
func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM ARGUMENT…")
	}
	if code := strconv.Itoa(exitCodeIn(ts.Exec(args[1], args[2:]...))); code != args[0] {
		ts.Fatalf("exit code %s, want %s", code, args[0])
	}
}

// exitCodeIn returns -1 for a program that did not run or was killed.
func exitCodeIn(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	} else if err != nil {
		return -1
	}
	return 0
}

// privateCache is the environment that keeps the cache of proofs under dir, away from the user's.
func privateCache(dir string) []string {
	return []string{"HOME=" + dir, "EVIDENT_CACHE=" + filepath.Join(dir, "cache")}
}

// filesUnder lists the files with an extension in folders of the repository, by their path from its root.
func filesUnder(t *testing.T, extension string, folders ...string) []string {
	t.Helper()
	var paths []string
	for _, folder := range folders {
		err := fs.WalkDir(os.DirFS(repository), folder, func(path string, _ fs.DirEntry, err error) error {
			if err == nil && filepath.Ext(path) == extension {
				paths = append(paths, path)
			}
			return err
		})
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			t.Fatal(err)
		}
	}
	return paths
}

func readFromRepository(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(repository, path))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}
