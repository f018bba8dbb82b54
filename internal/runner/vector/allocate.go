package vector

import "slices"

// reads returns the columns of its own frame that an instruction needs.
func (code *instruction) reads() []column {
	switch code.op {
	case opImport:
		return nil
	case opLoop:
		return slices.Concat(code.in, code.body.imports)
	}
	return code.in
}

func (code *instruction) writes() []column {
	columns := []column{code.out}
	if code.op == opLoop {
		for _, t := range code.body.totals {
			columns = append(columns, t.out)
		}
	}
	return columns
}

// allocate gives the columns of f places from first on, reusing each place once
// its column is dead, so that a frame stays in the cache. It returns the end of
// the places that f and its inner frames use.
func allocate(f *frame, places []column, first column) column {
	lastRead := map[column]int{}
	for i := range f.code {
		for _, c := range slices.Concat(f.code[i].writes(), f.code[i].reads()) {
			lastRead[c] = i
		}
	}
	for _, t := range f.totals {
		lastRead[t.term] = len(f.code)
	}
	places[f.row], places[f.from], places[f.index], lastRead[f.index] = first, first+1, first+2, len(f.code)
	end := first + 3
	var free []column
	for i := range f.code {
		written := f.code[i].writes()
		for _, c := range written {
			if len(free) == 0 {
				free, end = append(free, end), end+1
			}
			places[c], free = free[len(free)-1], free[:len(free)-1]
		}
		for _, c := range slices.Concat(written, f.code[i].reads()) {
			if c >= 0 && lastRead[c] == i {
				free, lastRead[c] = append(free, places[c]), -1
			}
		}
	}
	deepest := end
	for i := range f.code {
		if body := f.code[i].body; body != nil {
			deepest = max(deepest, allocate(body, places, end))
		}
	}
	f.rename(places)
	return deepest
}

func (f *frame) rename(places []column) {
	move := func(columns ...*column) {
		for _, c := range columns {
			if *c >= 0 {
				*c = places[*c]
			}
		}
	}
	move(&f.row, &f.from, &f.index)
	for i := range f.totals {
		move(&f.totals[i].term, &f.totals[i].out)
	}
	for i := range f.code {
		move(&f.code[i].out)
		for j := range f.code[i].in {
			move(&f.code[i].in[j])
		}
	}
	f.known, f.imports = nil, nil
}
