// Package checkpoint reads and writes the file from which a search resumes.
//
// A file is a header, a body and a checksum of both. The header has a signature, a
// version, and a digest of what was being explored. A file is written beside its
// place and then renamed, so a crash leaves either the old one or the new.
package checkpoint

import (
	"bufio"
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/zeebo/xxh3"
)

// Version changes with the form of the body, and with the meaning of a packed state.
const Version = 1

const (
	signature    = "evident checkpoint\n"
	headerSize   = len(signature) + 4 + sha256.Size
	checksumSize = 8
)

// Digest identifies a spec, its parameters, and the options that shape a search.
type Digest = [sha256.Size]byte

// The reasons to refuse a file.
var (
	ErrForeign = errors.New("it is not a checkpoint")
	ErrVersion = errors.New("it was written by another version of evident")
	ErrChanged = errors.New("it was written for another spec, or for other parameters or options")
	ErrDamaged = errors.New("it is damaged")
)

// Write replaces the file at path with one that has the given body.
func Write(path string, digest Digest, body func(io.Writer) error) (err error) {
	// One name, so that killed runs do not pile up drafts.
	draft := filepath.Join(filepath.Dir(path), "."+filepath.Base(path)+".partial")
	file, err := os.Create(draft)
	if err != nil {
		return err
	}
	defer func() {
		if err != nil {
			_ = os.Remove(draft)
		}
	}()
	sum := xxh3.New()
	w := bufio.NewWriter(io.MultiWriter(file, sum))
	_, err = w.Write(append(binary.LittleEndian.AppendUint32([]byte(signature), Version), digest[:]...))
	err = errors.Join(err, body(w), w.Flush())
	if err = errors.Join(err, binary.Write(file, binary.LittleEndian, sum.Sum64()), file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(draft, path)
}

// Body is the body of a file that has been checked. It must be closed.
type Body struct {
	*bufio.Reader
	io.Closer
	Size int64
}

// Open checks the whole file at path, and returns its body.
func Open(path string, digest Digest) (*Body, error) {
	if info, err := os.Stat(path); err != nil {
		return nil, err
	} else if !info.Mode().IsRegular() {
		return nil, ErrForeign
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	size, err := verify(file, digest)
	if err != nil {
		_ = file.Close()
		return nil, err
	}
	return &Body{bufio.NewReader(io.NewSectionReader(file, int64(headerSize), size)), file, size}, nil
}

// verify returns the size of the body.
func verify(file *os.File, digest Digest) (int64, error) {
	header := make([]byte, headerSize)
	n, err := io.ReadFull(file, header)
	switch {
	case !bytes.HasPrefix(header[:n], []byte(signature)):
		return 0, ErrForeign
	case err != nil:
		return 0, ErrDamaged
	case binary.LittleEndian.Uint32(header[len(signature):]) != Version:
		return 0, ErrVersion
	}
	end, err := file.Seek(-checksumSize, io.SeekEnd)
	if err != nil {
		return 0, err
	}
	var written uint64
	sum := xxh3.New()
	_, err = io.Copy(sum, io.NewSectionReader(file, 0, end))
	switch err = errors.Join(err, binary.Read(file, binary.LittleEndian, &written)); {
	case err != nil:
		return 0, fmt.Errorf("%w: %w", ErrDamaged, err)
	case written != sum.Sum64() || end < int64(headerSize):
		return 0, ErrDamaged
	case !bytes.HasSuffix(header, digest[:]):
		return 0, ErrChanged
	}
	return end - int64(headerSize), nil
}
