package vector

import "slices"

// memo describes the calls of one site whose arguments have the same ranges.
type memo struct {
	id, site int
	args     []Range
	fields   []Field // where each argument lies in a key
	keyWords int
	results  []Range
}

func (b *Builder) memoFor(site int, args []*Node, results []Range) *memo {
	m := &memo{id: len(b.memos), site: site, keyWords: 1, results: results}
	name, used := appendNumbers(nil, int64(site)), 0
	for _, arg := range args {
		name = appendNumbers(name, arg.Lo, arg.Hi)
		if used+arg.Bits() > 63 {
			m.keyWords, used = m.keyWords+1, 0
		}
		m.args = append(m.args, arg.Range)
		m.fields = append(m.fields, Field{Word: uint32(m.keyWords - 1), Shift: uint32(used), Mask: 1<<arg.Bits() - 1})
		used += arg.Bits()
	}
	if b.memos[string(name)] == nil {
		b.memos[string(name)] = m
	}
	return b.memos[string(name)]
}

// cache holds one machine's answers for a memo. An answer is its key, whether it
// failed, and its results. The first has no key, and serves the inactive lanes.
type cache struct {
	*memo
	cells   []int64
	table   []uint32 // open-addressed: where answers begin in cells, or 0
	answers int
	keys    []lanes
}

// mostCells bounds the memory of all of a machine's caches.
const mostCells = 1 << 24

// forgetIfFull runs between batches, when no column refers to an answer.
func (m *Machine) forgetIfFull() {
	for {
		cells, largest := 0, -1
		for i, c := range m.caches {
			if c != nil {
				if cells += len(c.cells); largest < 0 || len(c.cells) > len(m.caches[largest].cells) {
					largest = i
				}
			}
		}
		if cells <= mostCells {
			return
		}
		m.caches[largest] = nil
	}
}

func (m *Machine) cacheFor(of *memo) *cache {
	for len(m.caches) <= of.id {
		m.caches = append(m.caches, nil)
	}
	if m.caches[of.id] == nil {
		c := &cache{memo: of, table: make([]uint32, 16), keys: make([]lanes, of.keyWords)}
		c.cells = c.appendBlank(slices.Repeat([]int64{-1}, of.keyWords), 0)
		m.caches[of.id] = c
	}
	return m.caches[of.id]
}

func (c *cache) appendBlank(cells []int64, failed int64) []int64 {
	cells = append(cells, failed)
	for _, r := range c.results {
		cells = append(cells, r.Lo)
	}
	return cells
}

func mix(hash uint64, word int64) uint64 {
	hash = (hash ^ uint64(word)) * 0x9e3779b97f4a7c15
	return hash ^ hash>>32
}

func (m *Machine) call(code *instruction, out []int64) {
	c := m.cacheFor(code.memo)
	for w := range c.keys {
		clear(c.keys[w][:len(out)])
	}
	for i, field := range c.fields {
		if field.Mask != 0 {
			pack(c.keys[field.Word][:len(out)], m.column(code.in[1+i]), c.args[i].Lo, 1<<field.Shift)
		}
	}
	active := m.column(code.in[0])
	for lane := 0; lane < len(out); lane++ {
		if c.keyWords == 1 {
			if lane = c.hits(out, active, lane); lane == len(out) {
				break
			}
		}
		if out[lane] = 0; active[lane] == 1 {
			out[lane] = m.answer(c, lane)
		}
	}
}

//go:noinline
func pack(keys []int64, args *lanes, lo, place int64) {
	for i, arg := range args[:len(keys)] {
		keys[i] += (arg - lo) * place
	}
}

// hits answers keys of one word from lane on, and returns the first lane whose key is new.
func (c *cache) hits(out []int64, active *lanes, lane int) int {
	keys, table, cells := c.keys[0][:len(out)], c.table, c.cells
	mask := uint64(len(table) - 1)
	for ; lane < len(out); lane++ {
		key := keys[lane] | (active[lane&wrap] - 1) // an inactive lane matches the first answer
		for at := mix(0, key); ; at++ {
			answer := int64(table[at&mask]) & -active[lane&wrap]
			if cells[answer] == key {
				out[lane] = answer
				break
			}
			if answer == 0 {
				return lane
			}
		}
	}
	return lane
}

// answer finds the key of a lane, and asks the resolver if it is new.
func (m *Machine) answer(c *cache, lane int) int64 {
	hash, mask := uint64(0), uint64(len(c.table)-1)
	for w := range c.keys {
		hash = mix(hash, c.keys[w][lane])
	}
probing:
	for ; c.table[hash&mask] != 0; hash++ {
		answer := int(c.table[hash&mask])
		for w := range c.keys {
			if c.cells[answer+w] != c.keys[w][lane] {
				continue probing
			}
		}
		return int64(answer)
	}
	if m.err == nil {
		m.err = m.ctx.Err()
	}
	if m.err != nil {
		return 0
	}
	answer := len(c.cells)
	c.learn(lane, m.resolve)
	c.table[hash&mask] = uint32(answer)
	if c.answers++; 4*c.answers > len(c.table) {
		c.grow()
	}
	return int64(answer)
}

func (c *cache) learn(lane int, resolve Resolver) {
	args := make([]int64, len(c.args))
	for i, field := range c.fields {
		args[i] = c.keys[field.Word][lane]>>field.Shift&int64(field.Mask) + c.args[i].Lo
	}
	for w := range c.keys {
		c.cells = append(c.cells, c.keys[w][lane])
	}
	status := len(c.cells)
	if c.cells = c.appendBlank(c.cells, 0); !resolve(c.site, args, c.cells[status+1:]) {
		c.cells = c.appendBlank(c.cells[:status], 1)
	}
}

func (c *cache) grow() {
	c.table = make([]uint32, 2*len(c.table))
	size, mask := c.keyWords+1+len(c.results), uint64(len(c.table)-1)
	for answer := size; answer < len(c.cells); answer += size {
		hash := uint64(0)
		for _, word := range c.cells[answer : answer+c.keyWords] {
			hash = mix(hash, word)
		}
		for c.table[hash&mask] != 0 {
			hash++
		}
		c.table[hash&mask] = uint32(answer)
	}
}
