//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/evident/evident/internal/expect"
	"github.com/evident/evident/result"
)

// counter has one invariant that is inductive, and that every working solver proves.
const counter = `
var "x" {
  type = int
  init = 0
}
event "Up" { set = { x = x + 2 } }
invariant "even" { holds = x % 2 == 0 }
`

// brokenCounter has a false invariant as well, and one that leans on it.
const brokenCounter = counter + `
invariant "small" { holds = x < 3 }
lemma "leaning" { holds = x < 4 }
`

// sandbox is a folder with a spec and a cache, which comes first on the PATH.
type sandbox struct {
	*testing.T
	dir, cache, path string
	wrapper          []string // the command that runs evident, if any
}

func newSandbox(t *testing.T, spec string) *sandbox {
	t.Parallel()
	s := &sandbox{T: t, dir: t.TempDir()}
	s.cache, s.path = filepath.Join(s.dir, "cache"), s.dir+":"+os.Getenv("PATH")
	s.write(filepath.Join(s.dir, "spec.hcl"), spec)
	return s
}

func (s *sandbox) must(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// write leaves the file to a child, since a script cannot run while any fork of this process has it open.
func (s *sandbox) write(path, text string) {
	s.Helper()
	cmd := exec.Command("sh", "-c", `cat > "$0" && chmod +x "$0"`, path)
	cmd.Stdin = strings.NewReader(text)
	s.must(cmd.Run())
}

// start runs evident on the spec. Its result waits for the end, and gives the exit code too.
func (s *sandbox) start(command string, flags ...string) (*os.Process, func() (int, *result.Result)) {
	s.Helper()
	words := slices.Concat(s.wrapper, []string{"evident", command, "spec.hcl", "--json", "-j", "2"}, flags)
	cmd := exec.Command(words[0], words[1:]...)
	var stdout bytes.Buffer
	cmd.Dir, cmd.Stdout, cmd.Env = s.dir, &stdout, append(os.Environ(), "EVIDENT_CACHE="+s.cache, "PATH="+s.path)
	s.must(cmd.Start())
	return cmd.Process, func() (int, *result.Result) {
		s.Helper()
		code, found := exitCodeIn(cmd.Wait()), &result.Result{}
		if err := json.Unmarshal(stdout.Bytes(), found); err != nil && code >= 0 {
			s.Fatalf("exit code %d with no result: %v", code, err)
		}
		return code, found
	}
}

// want checks facts in the form of an `# expect:` line.
func (s *sandbox) want(wait func() (int, *result.Result), facts ...string) *result.Result {
	s.Helper()
	code, found := wait()
	if faults := expect.Faults(facts, code, found); faults != nil {
		s.Errorf("%s\n%+v", strings.Join(faults, "\n"), found.Diagnostics)
	}
	return found
}

func (s *sandbox) prove(flags ...string) func() (int, *result.Result) {
	s.Helper()
	_, wait := s.start("prove", flags...)
	return wait
}

// lifeline is a pipe that each fake solver and its children hold open for as long as they live.
type lifeline struct {
	*sandbox
	reader, own *os.File
}

// fake installs a solver that meets each question with a shell command. Like a wrapper script, it has a child.
func (s *sandbox) fake(name, onCheck, onCore string) lifeline {
	s.Helper()
	l, pipe := lifeline{sandbox: s}, filepath.Join(s.dir, name+".alive")
	s.must(syscall.Mkfifo(pipe, 0o600))
	var err error
	l.reader, err = os.OpenFile(pipe, os.O_RDONLY|syscall.O_NONBLOCK, 0)
	s.must(err)
	l.own, err = os.OpenFile(pipe, os.O_WRONLY, 0)
	s.must(err)
	s.Cleanup(func() { l.reader.Close(); l.own.Close() })
	s.write(filepath.Join(s.dir, name), fmt.Sprintf(`#!/bin/sh
[ "$1" = --version ] && echo "Fake version 1.0" && exit
exec 9>"%s"
[ -e orphanless ] || sleep 300 >/dev/null 2>&1 &
while read -r line; do case $line in
  "(check-sat)") echo >&9; %s ;;
  "(get-unsat-core)") %s ;;
  "(echo "*) line=${line#*\"}; echo "${line%%\"*}" ;;
esac; done
`, pipe, onCheck, onCore))
	return l
}

// patience only keeps a failing test from hanging.
const patience = time.Minute

func (l lifeline) awaitQuestion() {
	l.Helper()
	_ = l.reader.SetReadDeadline(time.Now().Add(patience))
	_, err := l.reader.Read(make([]byte, 1))
	l.must(err)
}

func (l lifeline) wantNoSurvivor() {
	l.Helper()
	l.own.Close()
	_ = l.reader.SetReadDeadline(time.Now().Add(patience))
	if _, err := io.ReadAll(l.reader); err != nil {
		l.Errorf("a solver process is left behind: %v", err)
	}
}

const emptyCore = `echo "()"`

func TestFaultySolver(t *testing.T) {
	t.Parallel()
	broke, undecided := []string{"exit=4", "says=the solver z3 1.0 broke"}, []string{"exit=3", "even=unknown"}
	for name, c := range map[string]struct {
		onCheck, onCore string
		facts           []string
	}{
		"killed":              {"kill -9 $$", emptyCore, broke},
		"killed after unsat":  {"echo unsat; kill -9 $$", emptyCore, broke},
		"killed at the core":  {"echo unsat", "kill -9 $$", broke},
		"exits":               {"exit 0", emptyCore, broke},
		"error before unsat":  {`echo '(error "line 3: unknown constant")'; echo unsat`, emptyCore, broke},
		"error on stderr":     {"echo 'Segmentation fault' >&2; echo unsat", emptyCore, broke},
		"rubbish":             {`printf 'unsat\001\377\n'`, emptyCore, broke},
		"two answers":         {"echo unsat; echo sat", emptyCore, broke},
		"silent":              {":", emptyCore, broke},
		"invented core":       {"echo unsat", "echo '(other)'", broke},
		"truncated core":      {"echo unsat", "echo '('", broke},
		"hangs":               {"sleep 300", emptyCore, undecided},
		"hangs after unsat":   {"echo unsat; sleep 300", emptyCore, undecided},
		"prints without end":  {"yes unsat", emptyCore, []string{"exit=3|4"}},
		"out of memory":       {`echo '(error "out of memory")'; exit 101`, emptyCore, undecided},
		"fails to allocate":   {"echo 'terminate called: std::bad_alloc' >&2; kill -9 $$", emptyCore, undecided},
		"gives up":            {"echo unknown", emptyCore, undecided},
		"accepts every query": {"echo unsat", emptyCore, []string{"exit=2|4"}},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSandbox(t, counter)
			alive, effort := s.fake("z3", c.onCheck, c.onCore), "100ms"
			if c.facts[0] == broke[0] {
				effort = patience.String()
			}
			found := s.want(s.prove("--effort", effort, "--depth", "0"), c.facts...)
			if slices.ContainsFunc(found.Claims, func(claim result.Claim) bool { return claim.Status.Stands() }) {
				t.Errorf("a claim stands: %+v", found.Claims)
			}
			alive.wantNoSurvivor()
		})
	}
}

func TestLyingSolverIsCaught(t *testing.T) {
	t.Parallel()
	if _, err := exec.LookPath("cvc5"); err != nil {
		t.Skip("cvc5 is missing")
	}
	for _, c := range []struct{ liar, answer, spec string }{
		{"z3", "unsat", brokenCounter}, {"cvc5", "unsat", brokenCounter}, {"cvc5", "sat", counter},
	} {
		t.Run(c.liar+" says "+c.answer, func(t *testing.T) {
			s := newSandbox(t, c.spec)
			alive := s.fake(c.liar, "echo "+c.answer, emptyCore)
			s.want(s.prove("--cross-check"), "exit=4", "says=disagree|broke")
			alive.wantNoSurvivor()
		})
	}
}

func TestMissingSolver(t *testing.T) {
	s := newSandbox(t, counter)
	s.path = s.dir
	s.want(s.prove(), "exit=4", "says=z3 is not on the PATH", "says=apt install z3|brew install z3")
	s.want(s.prove("--solver", "cvc5"), "exit=4", "says=install cvc5")
	s.write(filepath.Join(s.dir, "z3"), "#!/bin/sh\necho unsat\n")
	s.want(s.prove(), "exit=4", "says=does not tell its version")
}

func TestSignalLeavesNoSolver(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			s, facts := newSandbox(t, counter), []string{"exit=3", "even=unknown"}
			if signal == syscall.SIGKILL {
				if runtime.GOOS != "linux" {
					t.Skip("only Linux ends a child with its parent")
				}
				facts = nil
				s.write(filepath.Join(s.dir, "orphanless"), "") // the kernel ends the solver, but not its children
			}
			alive := s.fake("z3", "exec sleep 300", emptyCore)
			process, wait := s.start("prove")
			alive.awaitQuestion()
			s.must(process.Signal(signal))
			s.want(wait, facts...)
			alive.wantNoSurvivor()
		})
	}
}
