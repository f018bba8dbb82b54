package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// TestManual runs the specs and commands of each page, from top to bottom, in a
// copy of the repository's specs. CONTRIBUTING.md describes how they are marked.
func TestManual(t *testing.T) {
	t.Parallel()
	cache := privateCache(t.TempDir())
	for _, path := range filesUnder(t, ".md", "README.md", "docs", "examples") {
		t.Run(path, func(t *testing.T) {
			t.Parallel()
			reader := pageReader{t: t, path: path, dir: t.TempDir(), environment: append(os.Environ(), cache...)}
			for _, folder := range []string{"examples", "bench", "testdata", "packaging"} {
				err := os.CopyFS(filepath.Join(reader.dir, folder), os.DirFS(filepath.Join(repository, folder)))
				if err != nil && !os.IsNotExist(err) {
					t.Fatal(err)
				}
			}
			for _, block := range fencedBlocks(readFromRepository(t, path)) {
				switch block.language {
				case "hcl":
					reader.spec(block)
				case "console":
					reader.session(block)
				}
			}
		})
	}
}

type fencedBlock struct {
	language string
	line     int // of the opening fence
	lines    []string
}

func fencedBlocks(page string) []fencedBlock {
	var blocks []fencedBlock
	var open *fencedBlock
	indent := ""
	for i, line := range strings.Split(page, "\n") {
		before, language, fenced := strings.Cut(line, "```")
		switch fenced = fenced && strings.TrimSpace(before) == ""; {
		case fenced && open == nil:
			open, indent = &fencedBlock{language: strings.TrimSpace(language), line: i + 1}, before
		case fenced:
			blocks, open = append(blocks, *open), nil
		case open != nil:
			open.lines = append(open.lines, strings.TrimPrefix(line, indent))
		}
	}
	return blocks
}

// pageReader does what a page tells its reader to do.
type pageReader struct {
	t           *testing.T
	path, dir   string
	environment []string
}

var (
	specTitle   = regexp.MustCompile(`^# (add to )?([\w./-]+\.hcl)(, with a mistake)?`)
	commandNote = regexp.MustCompile(`\s#\s*(?:exit (\d+))?[, ]*(slow)?\s*$`)
)

func (r pageReader) spec(block fencedBlock) {
	if len(block.lines) == 0 || strings.HasPrefix(block.lines[0], "# fragment") {
		return
	}
	name, text, exitCode := "untitled.hcl", strings.Join(block.lines, "\n")+"\n", exitSuccess
	if title := specTitle.FindStringSubmatch(block.lines[0]); title != nil {
		name = title[2]
		if title[1] != "" {
			earlier, err := os.ReadFile(filepath.Join(r.dir, name))
			if err != nil {
				r.t.Fatalf("%s:%d: %v", r.path, block.line, err)
			}
			text = string(earlier) + "\n" + text
		}
		if title[3] != "" {
			exitCode = exitBadInput
		}
	}
	if err := os.WriteFile(filepath.Join(r.dir, name), []byte(text), 0o644); err != nil {
		r.t.Fatal(err)
	}
	r.run(block.line, "evident check "+name, exitCode, nil)
}

func (r pageReader) session(block fencedBlock) {
	for at := 0; at < len(block.lines); {
		line := block.line + 1 + at
		command, isCommand := strings.CutPrefix(block.lines[at], "$ ")
		if !isCommand {
			r.t.Fatalf(`%s:%d: a console block begins with a "$ " line`, r.path, line)
		}
		for at++; strings.HasSuffix(command, `\`) && at < len(block.lines); at++ {
			command += "\n" + block.lines[at]
		}
		var shown []string
		for ; at < len(block.lines) && !strings.HasPrefix(block.lines[at], "$ "); at++ {
			shown = append(shown, block.lines[at])
		}
		exitCode, slow := 0, false
		if note := commandNote.FindStringSubmatch(command); note != nil {
			exitCode, _ = strconv.Atoi(cmp.Or(note[1], "0"))
			slow = note[2] != ""
		}
		if !slow || *long {
			r.run(line, command, exitCode, shown)
		}
	}
}

func (r pageReader) run(line int, command string, exitCode int, shown []string) {
	cmd := exec.CommandContext(r.t.Context(), "sh", "-c", command)
	var stdout, stderr strings.Builder
	cmd.Dir, cmd.Env, cmd.Stdout, cmd.Stderr = r.dir, r.environment, &stdout, &stderr
	got := exitCodeIn(cmd.Run())
	output := stderr.String() + stdout.String()
	if got != exitCode {
		r.t.Errorf("%s:%d: %s\nexit code %d, want %d:\n%s", r.path, line, command, got, exitCode, output)
	} else if missing := firstMissing(shown, output); missing != "" {
		r.t.Errorf("%s:%d: %s\nthe output lacks %q:\n%s", r.path, line, command, missing, output)
	}
}

// firstMissing returns the first shown line that is not part of a line of the output, in order.
func firstMissing(shown []string, output string) string {
	squeeze := func(line string) string { return strings.Join(strings.Fields(line), " ") }
	rest := strings.Split(output, "\n")
	for _, line := range shown {
		if squeeze(line) == "" || squeeze(line) == "..." {
			continue
		}
		pattern := regexp.MustCompile(strings.ReplaceAll(regexp.QuoteMeta(squeeze(line)), `\.\.\.`, ".*"))
		at := slices.IndexFunc(rest, func(got string) bool { return pattern.MatchString(squeeze(got)) })
		if at < 0 {
			return line
		}
		rest = rest[at+1:]
	}
	return ""
}

func TestFirstMissing(t *testing.T) {
	const output = "one   (1)\ntwo in 3 s\nthree\n"
	for shown, want := range map[string]string{
		"one (1)\n\n...\nthree": "", "two in ... s": "", "three\none": "one", "one\none": "one", "t.o": "t.o",
	} {
		if got := firstMissing(strings.Split(shown, "\n"), output); got != want {
			t.Errorf("%q: got %q, want %q", shown, got, want)
		}
	}
}
