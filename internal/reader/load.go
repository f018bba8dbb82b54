package reader

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/result"
)

// Options adjusts Load.
type Options struct {
	// Overlay gives the contents of files by path, in place of what is on disk.
	Overlay map[string][]byte
	// Closed keeps Load from reading any other file.
	Closed bool
}

// Load reads the spec at path, with all that it refines and implements. It also
// returns warnings. The error is a *result.InputError.
func Load(path string, options Options) (*ir.Spec, []result.Diagnostic, error) {
	return newLoader(options).load(path)
}

// loader holds what the elaborations of one Load share.
type loader struct {
	reporter
	overlay map[string][]byte
	closed  bool
	sources map[string]*source // by canonical path
	texts   map[string]string
	timers  map[*ir.Type]timer
	// trusted locals are within their types, as variables are.
	trusted     map[*ir.Local]bool
	work, depth int
	index       *Index // nil unless an editor asks
}

// source is a parsed file, with the files that it names.
type source struct {
	root     *syntax.Block
	earlier  *source
	services map[*syntax.Block]*source
	reading  bool
}

func newLoader(options Options) *loader {
	l := &loader{
		overlay: map[string][]byte{}, closed: options.Closed, sources: map[string]*source{}, texts: map[string]string{},
		timers: map[*ir.Type]timer{}, trusted: map[*ir.Local]bool{},
	}
	for path, data := range options.Overlay {
		l.overlay[canonical(path)] = data
	}
	return l
}

func (l *loader) load(path string) (*ir.Spec, []result.Diagnostic, error) {
	spec := &ir.Spec{File: path, Sources: l.texts}
	try(func() {
		top := l.open(path, syntax.Span{})
		spec.Systems = l.elaborateShapes(top)
	})
	if err := l.failure(); err != nil {
		return nil, l.warnings, err
	}
	return spec, l.warnings, nil
}

func canonical(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// open parses the file that is named at from, and then those that it names.
func (l *loader) open(path string, from syntax.Span) *source {
	key := canonical(path)
	if known := l.sources[key]; known != nil {
		if known.reading {
			l.fail(from, "%s leads back to this file; `refines` and `implements` cannot form a cycle", path)
		}
		return known
	}
	if len(l.sources) == MaxFiles {
		l.fail(from, "a spec can be made of at most %d files", MaxFiles)
	}
	s := &source{root: l.parse(path, key, from), services: map[*syntax.Block]*source{}, reading: true}
	l.sources[key] = s
	beside := func(name syntax.Name) *source {
		if filepath.IsAbs(name.Text) {
			return l.open(name.Text, name.Span)
		}
		return l.open(filepath.Join(filepath.Dir(path), filepath.FromSlash(name.Text)), name.Span)
	}
	if refines := s.root.Get("refines"); refines != nil {
		if refines.Kind != syntax.String {
			l.fail(refines.Span, "`refines` takes a file name in quotes: refines = \"earlier.hcl\"")
		}
		s.earlier = beside(refines.Name())
	}
	for _, block := range blocksOf(s.root, "implements") {
		s.services[block] = beside(block.Labels[0])
	}
	s.reading = false
	return s
}

func (l *loader) parse(path, key string, from syntax.Span) *syntax.Block {
	data, err := l.read(path, key, from.File != nil)
	if err != nil {
		l.fail(from, "%s", err)
	}
	file := syntax.NewFile(path, syntax.Decode(data))
	l.texts[path] = file.Text
	root, faults := syntax.Parse(file)
	for _, fault := range faults {
		l.report(fault.Span, "%s", fault.Message)
	}
	if root == nil {
		panic(abandoned{})
	}
	if len(root.Blocks) == 0 && len(root.Attributes) == 0 {
		l.warn(root.Head, "this file declares nothing; a spec starts with a `var` and an `event`")
	}
	l.checkSchema(root)
	return root
}

func (l *loader) read(path, key string, namedBySpec bool) ([]byte, error) {
	if data, overlaid := l.overlay[key]; overlaid {
		return ReadAll(path, bytes.NewReader(data))
	} else if l.closed {
		return nil, unreadable(path, fs.ErrNotExist)
	}
	// A pipe is fine on the command line, but one that a spec names could block for ever.
	if info, err := os.Stat(path); namedBySpec && err == nil && !info.Mode().IsRegular() {
		return nil, unreadable(path, errors.New("it is not a plain file"))
	}
	return ReadFile(path)
}

// ReadFile reads a spec, unless it is larger than MaxFileSize.
func ReadFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, unreadable(path, err)
	}
	defer file.Close()
	return ReadAll(path, file)
}

// ReadAll is ReadFile for a stream, which has a name for messages.
func ReadAll(name string, stream io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(stream, MaxFileSize+1))
	if err != nil {
		return nil, unreadable(name, err)
	} else if len(data) > MaxFileSize {
		return nil, fmt.Errorf("%s is too large for a spec: the limit is %d KiB", name, MaxFileSize>>10)
	}
	return data, nil
}

func unreadable(name string, err error) error {
	if fault, ok := errors.AsType[*fs.PathError](err); ok {
		err = fault.Err
	}
	return fmt.Errorf("cannot read %s: %w", name, err)
}

func blocksOf(parent *syntax.Block, types ...string) []*syntax.Block {
	var blocks []*syntax.Block
	for _, block := range parent.Blocks {
		if slices.Contains(types, block.Type) {
			blocks = append(blocks, block)
		}
	}
	return blocks
}
