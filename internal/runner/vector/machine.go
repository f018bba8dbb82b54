package vector

import (
	"context"
	"errors"
	"slices"
)

// Lanes is the greatest number of states in a batch, and of lanes in a frame.
const Lanes = 512

// wrap spares a bounds check on a number that is known to be a lane.
const wrap = Lanes - 1

type lanes = [Lanes]int64

// Field is where a slot lies in a packed state.
type Field struct {
	Word, Shift uint32
	Mask        uint64 // before shifting
}

// Batch is up to Lanes packed states, word by word.
type Batch struct {
	Rows   int
	Words  [][Lanes]uint64
	Fields []Field // by slot
}

// Resize makes room for rows states of a packing.
func (b *Batch) Resize(rows, words int, fields []Field) {
	b.Rows, b.Words, b.Fields = rows, slices.Grow(b.Words[:0], words)[:words], fields
}

// Row returns the words of one state.
func (b *Batch) Row(row int) []uint64 {
	words := make([]uint64, len(b.Words))
	for w := range words {
		words[w] = b.Words[w][row]
	}
	return words
}

// SetRow replaces one state.
func (b *Batch) SetRow(row int, words []uint64) {
	for w, word := range words {
		b.Words[w][row] = word
	}
}

// Mark is a row of a batch and a label of up to 48 bits.
type Mark uint64

// NewMark joins a row and a label.
func NewMark(row int, label int64) Mark { return Mark(label)<<16 | Mark(row) }

// Row returns the row.
func (m Mark) Row() int { return int(m & wrap) }

// Label returns the label.
func (m Mark) Label() int64 { return int64(m >> 16) }

// Output is what a program made of a batch.
type Output struct {
	Notes []Mark
	Marks []Mark     // one for each successor
	Words [][]uint64 // the successors, word by word
	// Overflow has the codes that were too wide for their slots. If it has any, Words is wrong.
	Overflow map[int]uint64
}

// ErrCrowded means that a batch has too many successors to hold, or takes too long.
var ErrCrowded = errors.New("too much work in one batch")

const (
	// mostMarks bounds the output of a batch, and mostMarksAlone that of a batch of one, which cannot be split.
	mostMarks, mostMarksAlone = 1 << 15, 1 << 21
	// mostFrames bounds the number of full frames that the loops of a batch run.
	mostFrames = 1 << 19
)

// Resolver computes the results of a call, and reports whether it could.
type Resolver func(site int, args, results []int64) bool

// Machine runs the programs of one Builder. It is not safe for concurrent use.
type Machine struct {
	Output
	resolve   Resolver
	columns   []*lanes
	constants map[*Program][]*lanes
	caches    []*cache

	ctx     context.Context
	batch   *Batch
	current []*lanes // the constants of the running program
	frames  int
	err     error
}

// NewMachine returns a machine that has resolve answer its calls.
func NewMachine(resolve Resolver) *Machine {
	return &Machine{resolve: resolve, constants: map[*Program][]*lanes{}}
}

// Run replaces the Output with that of p. The error is ErrCrowded or that of ctx.
func (m *Machine) Run(ctx context.Context, p *Program, batch *Batch) error {
	m.prepare(p)
	m.ctx, m.batch, m.frames, m.err = ctx, batch, 0, nil
	m.Notes, m.Marks, m.Overflow = m.Notes[:0], m.Marks[:0], nil
	m.Words = slices.Grow(m.Words[:0], len(batch.Words))[:len(batch.Words)]
	for w := range m.Words {
		m.Words[w] = m.Words[w][:0]
	}
	rows := m.columns[p.root.row][:batch.Rows]
	for i := range rows {
		rows[i] = int64(i)
	}
	m.run(p.root, batch.Rows)
	return m.err
}

func (m *Machine) prepare(p *Program) {
	for len(m.columns) < p.columns {
		m.columns = append(m.columns, new(lanes))
	}
	if m.current = m.constants[p]; m.current == nil {
		for _, k := range p.constants {
			filled := new(lanes)
			for i := range filled {
				filled[i] = k
			}
			m.current = append(m.current, filled)
		}
		m.constants[p] = m.current
	}
	m.forgetIfFull()
}

func (m *Machine) column(c column) *lanes {
	if c < 0 {
		return m.current[^c]
	}
	return m.columns[c]
}

func (m *Machine) run(f *frame, n int) {
	rows := m.columns[f.row]
	for i := range f.code {
		code := &f.code[i]
		out := m.columns[code.out][:n]
		switch code.op {
		case opLoad:
			field := m.batch.Fields[code.k]
			load(out, rows, &m.batch.Words[field.Word], field, code.lo)
		case opLoadLookup:
			field := m.batch.Fields[code.k]
			loadLookup(out, rows, &m.batch.Words[field.Word], field, code.table)
		case opLoadAt:
			loadAt(out, rows, m.column(code.in[0]), m.batch, code.lo)
		case opImport:
			gather(out, m.column(code.in[0]), m.columns[f.from])
		case opLookup:
			lookup(out, m.column(code.in[0]), code.table, code.lo)
		case opCall:
			m.call(code, out)
		case opResult:
			lookup(out, m.column(code.in[0]), m.caches[code.memo.id].cells, -code.k)
		case opIf:
			choose(out, m.column(code.in[0]), m.column(code.in[1]), m.column(code.in[2]))
		case opLoop:
			m.loop(code, rows, n)
		case opNote:
			m.Notes = m.mark(m.Notes, code, rows, m.selected(code, n))
		case opSuccessor:
			m.successors(code, rows, m.selected(code, n))
		default:
			compute(code.op, out, m.column(code.in[0]), m.column(code.in[len(code.in)-1]))
		}
	}
}

// loop runs the body on as many lanes at a time as a frame holds.
func (m *Machine) loop(code *instruction, rows *lanes, n int) {
	body, counts := code.body, m.column(code.in[0])[:n]
	for _, t := range body.totals {
		clear(m.columns[t.out][:n])
	}
	from, index := m.columns[body.from], m.columns[body.index]
	if code.k == 1 {
		m.enter(body, rows, compress(from, counts))
		return
	}
	for lane, done := 0, int64(0); lane < n && m.err == nil; {
		var filled int
		filled, lane, done = spread(from, index, counts, lane, done)
		if m.enter(body, rows, filled); lane < n && m.err == nil {
			if m.frames, m.err = m.frames+1, m.ctx.Err(); m.frames > mostFrames {
				m.err = ErrCrowded
			}
		}
	}
}

func (m *Machine) enter(body *frame, rows *lanes, n int) {
	if n == 0 || m.err != nil {
		return
	}
	from := m.columns[body.from]
	gather(m.columns[body.row][:n], rows, from)
	m.run(body, n)
	for _, t := range body.totals {
		accumulate(m.columns[t.out], from[:n], m.column(t.term), t.greatest)
	}
}

// selected lists the lanes in which a note or a successor is made.
func (m *Machine) selected(code *instruction, n int) []int64 {
	if marks := len(m.Notes) + len(m.Marks); marks > mostMarksAlone || marks > mostMarks && m.batch.Rows > 1 {
		m.err = ErrCrowded
	}
	chosen := m.columns[code.out]
	return chosen[:compress(chosen, m.column(code.in[0])[:n])]
}

// extend lengthens list by n, and returns the new part too.
func extend[T any](list []T, n int) (whole, added []T) {
	whole = slices.Grow(list, n)[:len(list)+n]
	return whole, whole[len(list):]
}

func (m *Machine) mark(marks []Mark, code *instruction, rows *lanes, chosen []int64) []Mark {
	marks, added := extend(marks, len(chosen))
	labels := m.column(code.in[1])
	for i, lane := range chosen {
		added[i] = NewMark(int(rows[lane&wrap]), labels[lane&wrap])
	}
	return marks
}

func (m *Machine) successors(code *instruction, rows *lanes, chosen []int64) {
	if len(chosen) == 0 {
		return
	}
	first := len(m.Marks)
	m.Marks = m.mark(m.Marks, code, rows, chosen)
	for w := range m.Words {
		m.Words[w], _ = extend(m.Words[w], len(chosen))
		inherit(m.Words[w][first:], m.Marks[first:], &m.batch.Words[w])
	}
	for at := 2; at < len(code.in); at += 2 {
		slots, codes := m.column(code.in[at]), m.column(code.in[at+1])
		if code.in[at] < 0 {
			field := m.batch.Fields[slots[0]]
			if all := store(m.Words[field.Word][first:], chosen, codes, field); all > field.Mask {
				m.overflow(slots[0], all)
			}
			continue
		}
		for i, lane := range chosen {
			field, c := m.batch.Fields[slots[lane&wrap]], uint64(codes[lane&wrap])
			if c > field.Mask {
				m.overflow(slots[lane&wrap], c)
			}
			word := &m.Words[field.Word][first+i]
			*word = *word&^(field.Mask<<(field.Shift&63)) | c<<(field.Shift&63)
		}
	}
}

func (m *Machine) overflow(slot int64, code uint64) {
	if m.Overflow == nil {
		m.Overflow = map[int]uint64{}
	}
	m.Overflow[int(slot)] |= code
}
