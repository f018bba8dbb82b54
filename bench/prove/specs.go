package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// dropGuard copies the specs, without the test of DTimer in AcceptData.
func dropGuard(from, to string) error {
	if err := os.CopyFS(to, os.DirFS(from)); err != nil {
		return err
	}
	path, guard := filepath.Join(to, entry), []byte("DTimer[(vs + RW) % N] == off, ")
	text, err := os.ReadFile(path)
	if err != nil || !bytes.Contains(text, guard) {
		return errors.Join(err, fmt.Errorf("%s has no guard %s", entry, guard))
	}
	return os.WriteFile(path, bytes.Replace(text, guard, nil, 1), 0o600)
}

var (
	declaration = regexp.MustCompile(`(?m)^(?:param|sort|record|channel|clock|var|def|event|invariant|lemma) "(\w+)"`)
	refines     = regexp.MustCompile(`(?m)^refines = "(.*)"$`)
	// apart matches the blocks that name another file or fix parameters, which the copies do without.
	apart = regexp.MustCompile(`(?ms)^(?:implements|instance) "[^\n]*\{\n.*?^\}\n`)
	word  = regexp.MustCompile(`\w+`)
)

// multiply writes a chain that has the whole of the sliding window several times
// over, under other names but with one ideal clock, and returns its last file.
func multiply(from, to string, count int) (last string, err error) {
	var files [][]byte
	declared := map[string]bool{}
	for name := entry; name != ""; {
		text, err := os.ReadFile(filepath.Join(from, name))
		if err != nil {
			return "", err
		}
		if name = ""; refines.Match(text) {
			name = string(refines.FindSubmatch(text)[1])
		}
		for _, match := range declaration.FindAllSubmatch(text, -1) {
			declared[string(match[1])] = true
		}
		files = append(files, apart.ReplaceAll(refines.ReplaceAll(text, nil), nil))
	}
	slices.Reverse(files)
	err = os.Mkdir(to, 0o700)
	for level, text := range files {
		var all []byte
		if level > 0 {
			all = fmt.Appendf(all, "refines = \"%d.hcl\"\n", level-1)
		}
		for n := range count {
			own := bytes.ReplaceAll(text, []byte(`assume "`), fmt.Appendf(nil, `assume "copy%d_`, n))
			all = append(all, word.ReplaceAllFunc(own, func(name []byte) []byte {
				if declared[string(name)] {
					return fmt.Appendf(nil, "%s_%d", name, n)
				}
				return name
			})...)
		}
		last = filepath.Join(to, fmt.Sprintf("%d.hcl", level))
		err = errors.Join(err, os.WriteFile(last, all, 0o600))
	}
	return last, err
}
