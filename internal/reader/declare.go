package reader

import (
	"fmt"
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// symbol is a declared parameter, variable, channel, machine, def, type or clock.
type symbol struct {
	declared
	state resolution

	typ      *ir.Type // of a value, or the type itself
	param    *ir.Param
	variable *ir.Var
	args     []argument // of a def
	need     need       // of a def
	drift    *ir.Expr   // of a clock
	axiom    *ir.Expr   // of a clock; may be nil
}

type resolution uint8

const (
	unresolved resolution = iota
	resolving
	resolved
	invalid
)

func (e *elaborator) declareAll(root *syntax.Block) {
	for _, block := range root.Blocks {
		sym := &symbol{declared: declared{block, e.top}}
		try(func() {
			switch block.Type {
			case "param", "var", "channel", "machine", "def":
				e.declare(e.values, sym)
			case "sort", "enum", "record":
				e.declare(e.types, sym)
			case "clock":
				e.declare(e.clocks, sym)
			}
		})
	}
}

func (e *elaborator) declare(space map[string]*symbol, sym *symbol) {
	name := sym.name()
	e.spend(name.Span, 1)
	e.refuseKeyword(name)
	if !syntax.IsName(name.Text) && sym.Type != "clock" {
		e.warn(name.Span, "no expression can name %q; use letters, digits and `_`", name.Text)
	}
	if old := space[name.Text]; old != nil {
		e.failRedeclared(name, old.declared)
	}
	switch sym.Type {
	case "param", "sort": // `-p` names both
		for _, old := range []*symbol{e.values[name.Text], e.types[name.Text]} {
			if old != nil && (old.Type == "param" || old.Type == "sort") {
				e.failRedeclared(name, old.declared)
			}
		}
	case "clock":
		if name.Text == idealClock {
			e.fail(name.Span, "`ideal` is the clock that `tick` advances; choose another name")
		}
	}
	if slices.Contains([]string{"sort", "enum", "record"}, sym.Type) && slices.Contains(basicTypes(), name.Text) {
		e.fail(name.Span, "`%s` is a built-in type; choose another name", name.Text)
	}
	space[name.Text], e.symbols = sym, append(e.symbols, sym)
	if sym.Type == "enum" || sym.Type == "machine" {
		sym.state = invalid
		e.declareConstants(sym)
		sym.state = unresolved
	}
}

func (e *elaborator) failRedeclared(name syntax.Name, old declared) {
	pos := old.name().Span.Pos()
	where := fmt.Sprintf("on line %d", pos.Line)
	if old.Head.File != name.Span.File {
		where = fmt.Sprintf("in %s, line %d, and is inherited", pos.File, pos.Line)
	}
	e.fail(name.Span, "%s %q is already declared %s; choose another name", old.Type, name.Text, where)
}

// constantsOf returns the list of an enum's values or a machine's states.
func constantsOf(sym *symbol) *syntax.Expr {
	if sym.Type == "machine" {
		return required(sym.Block, "states")
	}
	return required(sym.Block, "values")
}

func (e *elaborator) declareConstants(sym *symbol) {
	list := constantsOf(sym)
	if list.Kind != syntax.Tuple || len(list.Args) == 0 {
		e.fail(list.Span, "this takes a list of one or more names, such as [idle, busy]")
	} else if len(list.Args) > MaxTypeSize {
		e.fail(list.Span, "there are too many values: the limit is %d; use a sort or a span", MaxTypeSize)
	}
	sym.typ = &ir.Type{Kind: ir.Enum, Name: sym.name().Text}
	tryEach(list.Args, func(_ int, x *syntax.Expr) {
		name := e.word(x).Text
		if slices.Contains(e.constants[name], sym) {
			e.fail(x.Span, "`%s` is listed twice; remove one", name)
		} else if name == "true" || name == "false" {
			e.refuseKeyword(x.Name())
		}
		sym.typ.Values, e.constants[name] = append(sym.typ.Values, name), append(e.constants[name], sym)
		e.noteConstant(x, sym.typ)
	})
}

// resolve gives sym its type, if it has none yet. It is used at the given place.
func (e *elaborator) resolve(sym *symbol, use syntax.Span) *symbol {
	switch sym.state {
	case resolving:
		e.fail(use, "%s %q is defined in terms of itself; there is no recursion, so break the cycle", sym.Type, sym.name().Text)
	case unresolved:
		sym.state = resolving
		if !try(func() { e.at(sym.level).define(sym) }) {
			sym.state = invalid
			break
		}
		sym.state = resolved
	}
	e.noteSymbol(use, sym)
	if sym.state == invalid {
		panic(abandoned{})
	}
	return sym
}

func (s scope) define(sym *symbol) {
	name := sym.name()
	switch sym.Type {
	case "param":
		sym.typ = s.anyType(required(sym.Block, "type"))
		s.defineParam(sym, sym.typ)
	case "sort":
		sym.typ = &ir.Type{Kind: ir.Sort, Name: name.Text}
		s.defineParam(sym, spanType(ir.Number(1), nil))
		sym.typ.Size = sym.param
	case "record":
		sym.typ = s.recordType(sym)
		for i, attribute := range sym.Attributes {
			s.noteField(attribute.Name, sym.typ, i)
		}
	case "var":
		sym.typ = s.stateType(required(sym.Block, "type"))
		sym.variable = newVar(sym)
	case "machine":
		sym.variable = newVar(sym)
		sym.variable.Init = located(enumValue(sym.typ, 0), name.Span)
	case "channel":
		s.defineChannel(sym)
	case "clock":
		s.defineClock(sym)
	case "def":
		s.defineDef(sym)
	}
}

// defineParam numbers parameters as they are resolved, so that a type uses only earlier ones.
func (s scope) defineParam(sym *symbol, t *ir.Type) {
	if s.host != nil {
		s.borrowParam(sym)
		return
	}
	sym.param = &ir.Param{
		Name: sym.name().Text, Doc: docOf(sym.Block), Pos: sym.name().Span.Pos(),
		Index: len(s.system.Params), Type: t, IsSize: sym.Type == "sort",
	}
	s.system.Params = append(s.system.Params, sym.param)
}

func newVar(sym *symbol) *ir.Var {
	return &ir.Var{Name: sym.name().Text, Doc: docOf(sym.Block), Pos: sym.name().Span.Pos(), Type: sym.typ}
}

// initialise lowers each `init`, and numbers the variables so that one reads only earlier ones.
func (e *elaborator) initialise(symbols []*symbol) {
	progress := map[*symbol]resolution{}
	var place func(sym *symbol)
	place = func(sym *symbol) {
		if sym.level < e.top || progress[sym] == resolved {
			return
		}
		if progress[sym] == resolving {
			e.report(sym.Get("init").Span, "the `init` of %s depends on itself; state the relation in an `initially` block", sym.name().Text)
			return
		}
		progress[sym] = resolving
		if init := sym.Get("init"); init != nil && sym.Type == "var" {
			try(func() { sym.variable.Init = e.at(e.top).check(init, sym.typ) })
		}
		sym.variable.Init.Walk(func(x *ir.Expr) bool {
			if x.Op == ir.OpVar {
				place(e.values[x.Var.Name])
			}
			return true
		})
		progress[sym] = resolved
		sym.variable.Index, e.system.Vars = len(e.system.Vars), append(e.system.Vars, sym.variable)
	}
	for _, sym := range symbols {
		if sym.state == resolved && sym.variable != nil {
			place(sym)
			if c := e.channels[sym.variable]; c != nil {
				e.system.Channels = append(e.system.Channels, c.Channel)
			}
		}
	}
}

// finish lowers the parts of a declaration that no other needs.
func (e *elaborator) finish(sym *symbol) {
	if axiom := sym.Get("axiom"); axiom != nil && sym.Type == "clock" {
		sym.axiom = e.at(sym.level).condition(axiom)
	}
}
