package runner

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"slices"
	"time"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/checkpoint"
	"github.com/evident/evident/internal/runner/compile"
	"github.com/evident/evident/internal/runner/store"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

// saving is the state of an exploration's checkpoint.
type saving struct {
	digest checkpoint.Digest
	last   time.Time
	exists bool
	// What has been read of a file that is still to be resumed from.
	decoder  *checkpoint.Decoder
	snapshot snapshot
}

// snapshot begins the body of a checkpoint. The values of the pools follow it, and then the states.
type snapshot struct {
	Done   summary
	Search position
	Widths []uint8
	Layout []string // guards against a build that packs states differently
	Pools  int
}

func (x *exploration) digest() checkpoint.Digest {
	hash := sha256.New()
	for _, text := range slices.Sorted(maps.Values(x.spec.Sources)) {
		fmt.Fprintf(hash, "%d:%s", len(text), text)
	}
	fmt.Fprintln(hash, string(value.AppendKey(nil, value.List(x.setting.Values))), x.setting.Instance, x.options.Compact, x.options.SafetyOnly)
	return checkpoint.Digest(hash.Sum(nil))
}

func (x *exploration) refuse(why error) error {
	return x.spec.Errorf(ir.Pos{}, "cannot resume from %s: %v; name another file, or remove this one to start afresh", x.options.Checkpoint, why)
}

func (x *exploration) openCheckpoint() error {
	if x.saving.last = time.Now(); x.options.Checkpoint == "" {
		return nil
	}
	x.saving.digest = x.digest()
	body, err := checkpoint.Open(x.options.Checkpoint, x.saving.digest)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return x.refuse(err)
	}
	x.saving.exists, x.saving.decoder = true, &checkpoint.Decoder{Body: body}
	saved := &x.saving.snapshot
	if err := json.Unmarshal(x.saving.decoder.Bytes(), saved); err != nil || saved.Done.Stopped != "" || saved.Done.Empty > saved.Done.Instances {
		return x.refuse(checkpoint.ErrDamaged)
	}
	x.done = saved.Done
	return nil
}

func (x *exploration) closeCheckpoint() {
	if x.saving.decoder != nil {
		_ = x.saving.decoder.Body.Close()
		x.saving.decoder = nil
	}
}

// retireCheckpoint removes the file of a search that has nothing left to do.
func (x *exploration) retireCheckpoint() {
	if x.closeCheckpoint(); x.saving.exists && !x.resumable {
		_ = os.Remove(x.options.Checkpoint)
	}
}

func (s *search) signatures() (signatures []string) {
	for _, form := range s.model.Layout.Forms {
		signatures = append(signatures, form.Signature)
	}
	return signatures
}

// saveIfNew makes a place that cannot be written known at the start.
func (s *search) saveIfNew() error {
	if s.saving.exists {
		return nil
	}
	return s.save()
}

// save writes a checkpoint. It must be called between rounds, and does nothing until the initial states are all stored.
func (s *search) save() error {
	defer func() { s.saving.last = time.Now() }()
	if s.options.Checkpoint == "" || s.Depth < 0 {
		return nil
	}
	pools := s.model.Pools()
	head, err := json.Marshal(snapshot{s.before, s.position, s.packing.Widths, s.signatures(), len(pools)})
	if err != nil {
		return err
	}
	err = checkpoint.Write(s.options.Checkpoint, s.saving.digest, func(w io.Writer) error {
		data := checkpoint.AppendBytes(nil, head)
		for _, pool := range pools {
			data = checkpoint.AppendCount(data, len(pool.Values()))
			for _, v := range pool.Values() {
				if _, err := w.Write(data); err != nil {
					return err
				}
				data = checkpoint.AppendValue(data[:0], v)
			}
		}
		_, err := w.Write(data)
		return errors.Join(err, s.set.Save(w))
	})
	switch {
	case err == nil:
		s.saving.exists = true
	case !s.saving.exists:
		return s.spec.Errorf(ir.Pos{}, "cannot write the checkpoint: %v; name a file in a folder that you can write to", err)
	default: // a full disk must not cost the search
		s.done.Warnings = addOnce(s.done.Warnings, s.warning(ir.Pos{}, "the checkpoint could not be brought up to date: %v", err))
	}
	return nil
}

// resume continues from the checkpoint, if one is waiting.
func (s *search) resume() (bool, error) {
	d, saved := s.saving.decoder, s.saving.snapshot
	if d == nil {
		return false, nil
	}
	defer s.closeCheckpoint()
	if len(saved.Search.Rooms) != len(s.Rooms) {
		return false, s.refuse(checkpoint.ErrDamaged)
	}
	s.position = saved.Search
	s.model = compile.New(s.instance, s.Rooms)
	if !slices.Equal(saved.Layout, s.signatures()) || saved.Pools != len(s.model.Pools()) || !s.model.Layout.Allows(saved.Widths) {
		return false, s.refuse(checkpoint.ErrVersion)
	}
	for _, pool := range s.model.Pools() {
		for n, count := 1, d.Count(); n <= count && d.Err == nil; n++ {
			if v := d.Value(pool.Type); d.Err == nil && pool.Number(v) != int64(n) {
				d.Err = checkpoint.ErrDamaged
			}
		}
	}
	if d.Err != nil {
		return false, s.refuse(d.Err)
	}
	s.prepare(s.model.Layout.Pack(saved.Widths))
	first, err := s.set.Load(d.Body, d.Body.Size)
	if errors.Is(err, store.ErrNoRoom) {
		return false, s.refuse(errors.New("there is not enough memory"))
	} else if err != nil || !s.consistent(first) {
		return false, s.refuse(checkpoint.ErrDamaged)
	}
	return true, nil
}

// consistent reports whether a position that was read can be continued from, with the states from first on.
func (s *search) consistent(first int) bool {
	n, t, variables := s.set.Len(), s.Tally, len(s.Rooms)
	if t == nil || len(t.Fired) != len(s.instance.System.Events) || len(t.Spots) != len(s.plan.findings) ||
		s.Next < first || s.Next > s.LevelEnd || s.LevelEnd > n || s.Depth < 0 || s.BatchSize < 1 || s.BatchSize > vector.Lanes ||
		s.Width < 1 || s.Width > fullWidth || slices.ContainsFunc(t.Fired, func(fired int64) bool { return fired < 0 || fired > 1<<48 }) ||
		slices.ContainsFunc(s.Sizes, func(level sample) bool { return len(level.Sizes) != variables }) {
		return false
	}
	if last := s.set.Path(n - 1); len(last) > 1 && last[len(last)-2] > s.Next { // parents must never decrease
		return false
	}
	for finding, spots := range t.Spots {
		events := 1
		if s.plan.findings[finding].inStep {
			events = len(t.Fired)
		}
		if len(spots) > s.plan.candidates || finding == s.plan.undefinedBounds && s.instance.Within == nil && len(spots) > 0 ||
			slices.ContainsFunc(spots, func(at spot) bool { return at.State < 0 || at.State >= n || at.Event < 0 || at.Event >= events }) {
			return false
		}
	}
	for kind := range t.Groups {
		for _, g := range t.Groups[kind].List {
			known := g.Subject >= 0 && g.Subject < len(s.plan.conditions) && s.plan.conditions[g.Subject].role == reception
			if g.First < 0 || g.First >= n || groupKind(kind) == receptions && !known {
				return false
			}
		}
	}
	audit := s.model.Layout.NewAudit()
	_, err := s.inBatches(first, n, func(w *worker, _ int) error {
		for row := range w.batch.Rows {
			if !audit.Decodes(s.packing.Codes(w.batch.Row(row))) {
				return checkpoint.ErrDamaged
			}
		}
		return nil
	})
	return err == nil && audit.MapsAreTotal()
}
