package compile

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/runner/layout"
	"github.com/evident/evident/internal/runner/vector"
	"github.com/evident/evident/internal/value"
)

// function is work on whole values, whose answers a machine remembers. It
// returns nil where it has no answer, which is trouble.
type function func(h *host, args []value.Value) value.Value

type argument struct {
	t *ir.Type
	v *sym
}

// reader rebuilds a value from the values of its nodes, or returns nil if they stand for none.
type reader func(leaves []int64) value.Value

// site is a function with the shape of its arguments and result.
type site struct {
	function function
	args     []reader
	result   *layout.Form
}

func (s *site) run(h *host, leaves []int64) value.Value {
	if args := readAll(s.args, leaves); args != nil {
		return s.function(h, args)
	}
	return nil
}

func readAll(readers []reader, leaves []int64) []value.Value {
	values := make([]value.Value, len(readers))
	for i, read := range readers {
		if values[i] = read(leaves); values[i] == nil {
			return nil
		}
	}
	return values
}

// flattened is the nodes of some arguments, and a signature of their structure.
type flattened struct {
	leaves    []node
	signature []byte
}

func (c *compiler) flatten(f *flattened, t *ir.Type, v *sym) reader {
	c.spend()
	at := len(f.leaves)
	f.signature = fmt.Appendf(f.signature, "(%d %d %d %p %p %d %d", t.Kind, v.kind, v.denominator, v.universe, v.pool, len(v.parts), len(v.codes))
	parts := v.parts
	if v.kind == table {
		parts = c.entries(t.Elem, v)
	} else if v.n != nil {
		f.leaves = append(f.leaves, v.n)
	}
	f.leaves = append(append(f.leaves, v.guards...), v.codes...)
	readers := make([]reader, len(parts))
	for i, part := range parts {
		readers[i] = c.flatten(f, partType(t, i), part)
	}
	f.signature = append(f.signature, ')')
	return func(leaves []int64) value.Value { return rebuild(t, v, leaves, at, readers) }
}

// rebuild reads v, whose own nodes begin at leaves[at].
func rebuild(t *ir.Type, v *sym, leaves []int64, at int, parts []reader) value.Value {
	switch v.kind {
	case scalar:
		return layout.FromScalar(t, leaves[at])
	case ratio:
		return value.Real{Rat: big.NewRat(leaves[at], v.denominator)}
	case mask:
		return v.universe.Subset(leaves[at])
	case sequence:
		return v.universe.Collection(t.Kind, leaves[at+1:][:len(v.codes)])
	case pooled:
		return v.pool.Value(leaves[at])
	case option:
		if leaves[at] == 0 {
			return value.Option{}
		}
	case literal:
		var present []reader
		for i, part := range parts {
			if leaves[at+i] == 1 {
				present = append(present, part)
			}
		}
		parts = present
	}
	items := readAll(parts, leaves)
	switch {
	case items == nil:
		return nil
	case v.kind == option:
		return value.Option{Some: items[0]}
	case v.kind == record:
		return value.Record(items)
	case v.kind == table:
		return value.Map{Keys: v.universe.Members(), Values: items}
	}
	return eval.Collect(t.Kind, items)
}

// call applies f where active is 1. Calls of one name on like arguments share
// their answers. If the arguments are constants, so is the result, of any kind.
func (c *compiler) call(name string, result *layout.Form, active node, args []argument, f function) *sym {
	return c.invoke(name, result, active, args, f, func(v value.Value) *sym { return c.constant(result.Type, v) })
}

// callAs is call, with a result that always has the kinds of its form.
func (c *compiler) callAs(name string, result *layout.Form, active node, args []argument, f function) *sym {
	return c.invoke(name, result, active, args, f, func(v value.Value) *sym {
		codes, nodes := make([]int64, result.Slots), make([]node, result.Slots)
		if !result.Encode(v, codes) {
			return nil
		}
		for i, code := range codes {
			nodes[i] = c.Int(code)
		}
		return c.decoded(result, nodes)
	})
}

func (c *compiler) invoke(name string, result *layout.Form, active node, args []argument, f function, fold func(value.Value) *sym) *sym {
	flat, s := &flattened{signature: []byte(name + result.Signature)}, &site{function: f, result: result}
	for _, arg := range args {
		s.args = append(s.args, c.flatten(flat, arg.t, arg.v))
	}
	if v := c.evaluateNow(s, flat.leaves); v != nil {
		if folded := fold(v); folded != nil {
			return folded
		}
	}
	id, known := c.siteNumbers[string(flat.signature)]
	if !known {
		id = len(c.sites)
		c.siteNumbers[string(flat.signature)], c.sites = id, append(c.sites, s)
	}
	var ranges []vector.Range
	for _, owner := range result.AppendOwners(nil) {
		ranges = append(ranges, vector.Range{Hi: owner.MaxCode()})
	}
	codes, failed := c.Call(id, active, flat.leaves, ranges)
	c.expect(c.Not(failed))
	return c.decoded(result, codes)
}

// evaluateNow returns the value of a call on constants, unless evaluating it
// would mark the result as bounded: that must wait until a state needs it.
func (c *compiler) evaluateNow(s *site, leaves []node) value.Value {
	if slices.ContainsFunc(leaves, varies) || c.path.Is(0) {
		return nil
	}
	constants := make([]int64, len(leaves))
	for i, leaf := range leaves {
		constants[i] = leaf.Lo
	}
	c.host.reset()
	if v := s.run(c.host, constants); c.host.bounded() == (Bounds{}) {
		return v
	}
	return nil
}

func varies(n node) bool {
	_, fixed := n.Const()
	return !fixed
}

// arguments returns the values of some names.
func (c *compiler) arguments(names []name, s scope) []argument {
	args := make([]argument, len(names))
	for i, n := range names {
		if n.variable != nil {
			args[i] = argument{n.variable.Type, s.state[n.variable.Index]}
		} else {
			args[i] = argument{n.local.Type, s.lookup(n.local)}
		}
	}
	return args
}

// bind undoes arguments, for the evaluator.
func (h *host) bind(names []name, args []value.Value) (state eval.State, bound []eval.Binding) {
	for i, n := range names {
		if n.variable == nil {
			bound = append(bound, eval.Binding{Local: n.local, Value: args[i]})
			continue
		}
		if state == nil {
			state = make(eval.State, len(h.System.Vars))
		}
		state[n.variable.Index] = args[i]
	}
	return state, bound
}

// delegate has the evaluator compute x, once for each value of what it reads.
func (c *compiler) delegate(x *ir.Expr, s scope) *sym {
	return c.delegateAs(fmt.Sprintf("%p", x), x, s, c.path)
}

func (c *compiler) delegateAs(label string, x *ir.Expr, s scope, active node) *sym {
	form := c.catalog.Loose
	if x.Op == ir.OpIndex {
		form = c.catalog.Declared // nearly always so, and trouble if not
	}
	names := c.free(x)
	return c.call(label, form(x.Type), active, c.arguments(names, s), func(h *host, args []value.Value) value.Value {
		state, bound := h.bind(names, args)
		v, _ := h.Value(x, state, bound...)
		return v
	})
}

// standIn returns an expression that reads v, and adds its name to s.
func standIn(t *ir.Type, v *sym, s *scope) *ir.Expr {
	local := &ir.Local{Name: "operand", Type: t}
	*s = s.with(local, v)
	return local.Read()
}

// operand compiles x and returns a stand-in for it. A span or a type stays one,
// since the evaluator need not list those.
func (c *compiler) operand(x *ir.Expr, s *scope) *ir.Expr {
	switch x.Op {
	case ir.OpAll:
		return x
	case ir.OpSpan:
		return ir.Apply(ir.OpSpan, x.Type, c.operand(x.Args[0], s), c.operand(x.Args[1], s))
	}
	return standIn(x.Type, c.expr(x, *s), s)
}

// delegateOperator has the evaluator apply the operator of x to compiled operands.
func (c *compiler) delegateOperator(x *ir.Expr, operands ...*sym) *sym {
	var s scope
	applied := ir.Apply(x.Op, x.Type)
	for i, operand := range operands {
		applied.Args = append(applied.Args, standIn(x.Args[i].Type, operand, &s))
	}
	active := c.path
	if x.Op == ir.OpContains || x.Op == ir.OpIndex {
		active = c.Int(1) // harmless anywhere, and so shared between paths
	}
	return c.delegateAs(fmt.Sprint("operator ", x.Op), applied, s, active)
}

// delegateLazy is delegateOperator for an x with spans or types among its operands.
func (c *compiler) delegateLazy(x *ir.Expr, s scope) *sym {
	applied := ir.Apply(x.Op, x.Type)
	for _, arg := range x.Args {
		applied.Args = append(applied.Args, c.operand(arg, &s))
	}
	return c.delegate(applied, s)
}
