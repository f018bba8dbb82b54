// Package catalog lists the examples in a tree of files, and writes them out.
// An example is a spec, or a folder, at the top of the tree.
package catalog

import (
	"bytes"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Example is a set of specs that belong together, with their notes.
type Example struct {
	Name  string
	About string   // one sentence
	Files []string // paths in the tree, with those of other examples that it needs
}

// List returns the examples in the order of their names.
func List(tree fs.FS) ([]Example, error) {
	entries, err := fs.ReadDir(tree, ".")
	if err != nil {
		return nil, err
	}
	var all []Example
	for _, entry := range entries {
		example := Example{Name: strings.TrimSuffix(entry.Name(), ".hcl")}
		firstSpec := ""
		err := fs.WalkDir(tree, entry.Name(), func(file string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() || path.Ext(file) == ".go" {
				return err
			}
			if example.Files = append(example.Files, file); firstSpec == "" && path.Ext(file) == ".hcl" {
				firstSpec = file
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
		if firstSpec != "" {
			example.About = title(tree, path.Join(entry.Name(), "README.md"), firstSpec)
			example.Files = withNamed(tree, example.Files)
			all = append(all, example)
		}
	}
	return all, nil
}

var quotedSpec = regexp.MustCompile(`"([^"\n]+\.hcl)"`)

// withNamed adds the specs of the tree that the specs among files refine or implement.
func withNamed(tree fs.FS, files []string) []string {
	for i := 0; i < len(files); i++ {
		text, err := fs.ReadFile(tree, files[i])
		if err != nil || path.Ext(files[i]) != ".hcl" {
			continue
		}
		for _, quoted := range quotedSpec.FindAllSubmatch(text, -1) {
			named := path.Join(path.Dir(files[i]), string(quoted[1]))
			if _, err := fs.Stat(tree, named); err == nil && !slices.Contains(files, named) {
				files = append(files, named)
			}
		}
	}
	return files
}

// title returns the first sentence of the heading, or the comment, that opens the first of the files to exist.
func title(tree fs.FS, files ...string) string {
	for _, file := range files {
		text, err := fs.ReadFile(tree, file)
		if err != nil {
			continue
		}
		var words []string
		for line := range strings.Lines(string(text)) {
			comment, isComment := strings.CutPrefix(line, "# ")
			if !isComment || strings.HasPrefix(comment, "expect") {
				break
			}
			words = append(words, strings.Fields(comment)...)
		}
		sentence, _, _ := strings.Cut(strings.Join(words, " ")+" ", ". ")
		return strings.TrimSpace(sentence)
	}
	return ""
}

// Write copies files of the tree to the same paths under folder. If one is
// there already with other contents, it writes nothing.
func Write(tree fs.FS, files []string, folder string) error {
	wanted := map[string][]byte{}
	for _, file := range files {
		text, err := fs.ReadFile(tree, file)
		if err != nil {
			return err
		}
		target := filepath.Join(folder, filepath.FromSlash(file))
		switch present, err := os.ReadFile(target); {
		case errors.Is(err, fs.ErrNotExist):
			wanted[target] = text
		case err != nil:
			return err
		case !bytes.Equal(present, text):
			return fmt.Errorf("%s exists and differs from the example", target)
		}
	}
	for target, text := range wanted {
		if err := create(target, text); err != nil {
			return err
		}
	}
	return nil
}

func create(target string, text []byte) error {
	if err := os.MkdirAll(filepath.Dir(target), 0o777); err != nil {
		return err
	}
	file, err := os.OpenFile(target, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(text)
	return errors.Join(err, file.Close())
}
