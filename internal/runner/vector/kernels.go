package vector

import "math/bits"

// The loops here are where the time goes. Each is a function of its own, so that
// the compiler keeps its few variables in registers.

//go:noinline
func load(out []int64, rows *lanes, words *[Lanes]uint64, field Field, lo int64) {
	from, shift, mask := rows[:len(out)], field.Shift&63, field.Mask
	_ = words[0]
	for i := range out {
		out[i] = int64(words[from[i]&wrap]>>shift&mask) + lo
	}
}

//go:noinline
func loadLookup(out []int64, rows *lanes, words *[Lanes]uint64, field Field, table []int64) {
	from, shift, mask := rows[:len(out)], field.Shift&63, field.Mask
	_ = words[0]
	for i := range out {
		out[i] = table[words[from[i]&wrap]>>shift&mask]
	}
}

//go:noinline
func loadAt(out []int64, rows, slots *lanes, batch *Batch, lo int64) {
	fields, words := batch.Fields, batch.Words
	for i, slot := range slots[:len(out)] {
		field := fields[slot]
		out[i] = int64(words[field.Word][rows[i]&wrap]>>(field.Shift&63)&field.Mask) + lo
	}
}

//go:noinline
func gather(out []int64, values, from *lanes) {
	_ = values[0]
	for i, lane := range from[:len(out)] {
		out[i] = values[lane&wrap]
	}
}

//go:noinline
func lookup(out []int64, keys *lanes, table []int64, lo int64) {
	for i, key := range keys[:len(out)] {
		out[i] = table[key-lo]
	}
}

//go:noinline
func choose(out []int64, conditions, thens, elses *lanes) {
	p, x, y := conditions[:len(out)], thens[:len(out)], elses[:len(out)]
	for i := range out {
		out[i] = y[i] ^ (x[i]^y[i])&-p[i]
	}
}

// compress lists the lanes whose truth is 1, and returns how many there are.
//
//go:noinline
func compress(chosen *lanes, truths []int64) int {
	n := int64(0)
	_ = chosen[0]
	for i, truth := range truths {
		chosen[n&wrap] = int64(i)
		n += truth
	}
	return int(n)
}

// spread fills a frame with counts[lane] lanes for each outer lane, starting at
// one that has had done of them. It returns how many it made, and where to go on.
func spread(from, index *lanes, counts []int64, lane int, done int64) (int, int, int64) {
	const stride = 4 // written whatever the count, since a loop's end is hard to predict
	filled := int64(0)
	for ; lane < len(counts); lane, done = lane+1, 0 {
		count := counts[lane] - done
		if count <= stride && filled <= Lanes-stride {
			to, at := (*[stride]int64)(from[filled:]), (*[stride]int64)(index[filled:])
			to[0], to[1], to[2], to[3] = int64(lane), int64(lane), int64(lane), int64(lane)
			at[0], at[1], at[2], at[3] = done, done+1, done+2, done+3
			filled += count
			continue
		}
		for ; done < counts[lane]; done, filled = done+1, filled+1 {
			if filled == Lanes {
				return Lanes, lane, done
			}
			from[filled], index[filled] = int64(lane), done
		}
	}
	return int(filled), lane, 0
}

//go:noinline
func accumulate(totals *lanes, from []int64, terms *lanes, greatest bool) {
	values := terms[:len(from)]
	if greatest {
		for i, lane := range from {
			totals[lane&wrap] = max(totals[lane&wrap], values[i])
		}
		return
	}
	for i, lane := range from {
		totals[lane&wrap] += values[i]
	}
}

//go:noinline
func inherit(out []uint64, marks []Mark, words *[Lanes]uint64) {
	_ = words[0]
	for i, mark := range marks[:len(out)] {
		out[i] = words[mark&wrap]
	}
}

// store returns every bit of every code that it wrote.
//
//go:noinline
func store(words []uint64, chosen []int64, codes *lanes, field Field) (all uint64) {
	keep, place := ^(field.Mask << (field.Shift & 63)), uint64(1)<<(field.Shift&63)
	_ = codes[0]
	for i, lane := range chosen[:len(words)] {
		code := uint64(codes[lane&wrap])
		words[i] = words[i]&keep | code*place
		all |= code
	}
	return all
}

func compute(o op, out []int64, left, right *lanes) {
	x, y := left[:len(out)], right[:len(out)]
	switch o {
	case opAdd:
		for i := range out {
			out[i] = x[i] + y[i]
		}
	case opSub:
		for i := range out {
			out[i] = x[i] - y[i]
		}
	case opMul:
		for i := range out {
			out[i] = x[i] * y[i]
		}
	case opMin:
		for i := range out {
			out[i] = min(x[i], y[i])
		}
	case opMax:
		for i := range out {
			out[i] = max(x[i], y[i])
		}
	case opEq:
		for i := range out {
			out[i] = bit(x[i] == y[i])
		}
	case opLt:
		for i := range out {
			out[i] = bit(x[i] < y[i])
		}
	case opDiv:
		for i := range out {
			out[i], _ = divide(x[i], y[i])
		}
	case opMod:
		for i := range out {
			_, out[i] = divide(x[i], y[i])
		}
	default:
		computeBits(o, out, left, right)
	}
}

func computeBits(o op, out []int64, left, right *lanes) {
	x, y := left[:len(out)], right[:len(out)]
	switch o {
	case opAnd:
		for i := range out {
			out[i] = x[i] & y[i]
		}
	case opOr:
		for i := range out {
			out[i] = x[i] | y[i]
		}
	case opXor:
		for i := range out {
			out[i] = x[i] ^ y[i]
		}
	case opShl:
		for i := range out {
			out[i] = x[i] << (y[i] & 63)
		}
	case opShr:
		for i := range out {
			out[i] = x[i] >> (y[i] & 63)
		}
	case opOnes:
		for i := range out {
			out[i] = int64(bits.OnesCount64(uint64(x[i])))
		}
	}
}
