package vector

// Block is a list of steps, each of which is taken for every lane of a frame.
type Block struct{ steps []step }

type step struct {
	op     op
	when   *Node // of a loop, its count
	label  *Node // of a loop, its index
	stores []Store
	body   *Block
}

// Store writes a code, which is never negative, into a slot.
type Store struct{ Slot, Code *Node }

// Loop returns a block that has count lanes for each lane of k, numbered by index.
func (k *Block) Loop(count, index *Node) *Block {
	body := &Block{}
	k.add(step{op: opLoop, when: count, label: index, body: body})
	return body
}

// Filter returns a block of the lanes where p is 1.
func (k *Block) Filter(p *Node) *Block {
	if p.Is(1) {
		return k
	}
	return k.Loop(p, nil)
}

// Note adds the label to Output.Notes for each lane where p is 1.
func (k *Block) Note(p, label *Node) { k.add(step{op: opNote, when: p, label: label}) }

// Successor adds to the Output, for each lane where p is 1, its state after the stores.
func (k *Block) Successor(p, label *Node, stores []Store) {
	k.add(step{op: opSuccessor, when: p, label: label, stores: stores})
}

// Append adds the steps of other.
func (k *Block) Append(other *Block) { k.steps = append(k.steps, other.steps...) }

func (k *Block) add(s step) {
	if !s.when.Is(0) {
		k.steps = append(k.steps, s)
	}
}

// Program is a scheduled Block. Any number of machines may run it at once.
type Program struct {
	root      *frame
	columns   int
	constants []int64
}

// column names a node's values: at first by a number of its own, and after
// allocation by a place that others may use later. A constant has a negative one.
type column = int32

type instruction struct {
	op    op
	out   column
	in    []column
	k     int64
	lo    int64
	table []int64
	memo  *memo
	body  *frame
}

// frame is the code for the lanes of one loop.
type frame struct {
	outer *frame
	code  []instruction
	// Each lane has the row of its state, the outer lane that it came from, and its index.
	row, from, index column
	imports          []column // of the outer frame
	totals           []total
	known            map[*Node]column
}

type total struct {
	term, out column // out is in the outer frame
	greatest  bool
}

type scheduler struct {
	program   *Program
	columns   column
	constants map[int64]column
}

// Schedule decides where each node of a block is computed and kept.
func Schedule(block *Block) *Program {
	s := &scheduler{program: &Program{}, constants: map[int64]column{}}
	root := s.open(nil, nil)
	s.block(root, block)
	s.program.root = root
	s.program.columns = int(allocate(root, make([]column, s.columns), 0))
	return s.program
}

func (s *scheduler) next() column {
	s.columns++
	return s.columns - 1
}

func (s *scheduler) open(outer *frame, index *Node) *frame {
	f := &frame{outer: outer, known: map[*Node]column{}, row: s.next(), from: s.next(), index: s.next()}
	if index != nil {
		f.known[index] = f.index
	}
	return f
}

func (s *scheduler) block(f *frame, block *Block) {
	for _, st := range block.steps {
		if st.op == opLoop {
			count, body := s.value(f, st.when), s.open(f, st.label)
			s.block(body, st.body)
			s.close(body, count, st.when, st.label)
			continue
		}
		in := s.values(f, st.when, st.label)
		for _, store := range st.stores {
			in = append(in, s.values(f, store.Slot, store.Code)...)
		}
		f.code = append(f.code, instruction{op: st.op, out: s.next(), in: in})
	}
}

// close adds a finished loop to its outer frame. Its k is 1 for a mere filter.
func (s *scheduler) close(body *frame, counts column, count, index *Node) {
	filter := index == nil && count.Lo >= 0 && count.Hi <= 1
	body.outer.code = append(body.outer.code, instruction{op: opLoop, out: s.next(), in: []column{counts}, body: body, k: bit(filter)})
}

func (s *scheduler) values(f *frame, nodes ...*Node) []column {
	columns := make([]column, len(nodes))
	for i, n := range nodes {
		columns[i] = s.value(f, n)
	}
	return columns
}

func (f *frame) sees(n *Node) bool {
	for ; f != nil; f = f.outer {
		if _, known := f.known[n]; known {
			return true
		}
	}
	return false
}

// value returns the column of n in f, adding the code for it if need be.
func (s *scheduler) value(f *frame, n *Node) column {
	if n.op == opConst {
		return s.constant(n.Lo)
	}
	if at, known := f.known[n]; known {
		return at
	}
	code := instruction{op: n.op, k: n.k, lo: n.Lo, table: n.table, memo: n.memo}
	switch {
	case n.op == opLookup && n.args[0].op == opLoad:
		code.op, code.k = opLoadLookup, n.args[0].k
	case n.op != opLoad && f.outer.sees(n):
		code.op, code.in = opImport, []column{s.value(f.outer, n)}
		f.imports = append(f.imports, code.in[0])
	case n.op == opReduce:
		s.reduce(f, n.reduction)
		return f.known[n]
	case n.op == opIndex:
		panic("vector: an index is used outside its loop")
	case n.op == opLookup:
		code.lo = n.args[0].Lo
		fallthrough
	default:
		code.in = s.values(f, n.args...)
	}
	code.out = s.next()
	f.code, f.known[n] = append(f.code, code), code.out
	return code.out
}

func (s *scheduler) constant(k int64) column {
	at, known := s.constants[k]
	if !known {
		at = ^column(len(s.program.constants))
		s.constants[k], s.program.constants = at, append(s.program.constants, k)
	}
	return at
}

func (s *scheduler) reduce(f *frame, r *reduction) {
	count, body := s.value(f, r.count), s.open(f, r.index)
	for _, term := range r.terms {
		body.totals = append(body.totals, total{term: s.value(body, term.Value), out: s.next(), greatest: term.Greatest})
	}
	for i, node := range r.totals {
		f.known[node] = body.totals[i].out
	}
	s.close(body, count, r.count, r.index)
}
