package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// elaborator turns a chain of files into systems, one level at a time.
type elaborator struct {
	*loader
	host  *elaborator // for a service: the system that implements it
	shape shape

	// The name spaces. A level sees its own names and those of earlier levels.
	values, types, clocks map[string]*symbol
	constants             map[string][]*symbol // the enums and machines that have this value
	claims                map[string]declared  // by kind and name
	symbols               []*symbol            // in order of declaration

	top        int // the level being elaborated
	system     *ir.System
	channels   map[*ir.Var]*channel
	recipes    []*recipe
	recipeOf   map[string]*recipe
	assertions map[string]*ir.Claim
	liveness   []declared
}

// declared is a block and the level of its file.
type declared struct {
	*syntax.Block
	level int
}

func (d declared) name() syntax.Name { return d.Labels[0] }

func newElaborator(l *loader, host *elaborator) *elaborator {
	return &elaborator{
		loader: l, host: host, top: -1,
		values: map[string]*symbol{}, types: map[string]*symbol{}, clocks: map[string]*symbol{},
		constants: map[string][]*symbol{}, claims: map[string]declared{},
		channels: map[*ir.Var]*channel{}, recipeOf: map[string]*recipe{}, assertions: map[string]*ir.Claim{},
	}
}

func (e *elaborator) elaborate(file *source) *ir.System {
	e.system = &ir.System{}
	if file.earlier != nil {
		e.system = inherit(e.elaborate(file.earlier))
	}
	e.top++
	e.system.File = file.root.Span.File.Path
	inherited := len(e.symbols)
	e.declareAll(file.root)
	for _, sym := range e.symbols[inherited:] {
		try(func() { e.resolve(sym, sym.name().Span) })
	}
	if e.host != nil {
		e.system.Params = e.host.system.Params
	}
	e.initialise(e.symbols[inherited:])
	for _, sym := range e.symbols[inherited:] {
		try(func() { e.finish(sym) })
	}
	e.lowerEvents(file.root)
	e.lowerClaims(file.root)
	e.lowerLiveness(file.root)
	if e.host == nil {
		e.lowerInstances(file.root)
	}
	e.lowerImplements(file)
	e.system.Shape = e.shape.condition()
	return e.system
}

// inherit starts a system with what it takes over unchanged.
func inherit(earlier *ir.System) *ir.System {
	return &ir.System{
		Earlier: earlier, Terminal: earlier.Terminal,
		Params: slices.Clone(earlier.Params), Vars: slices.Clone(earlier.Vars), Channels: slices.Clone(earlier.Channels),
		Assumptions: slices.Clone(earlier.Assumptions), Initially: slices.Clone(earlier.Initially),
		Invariants: slices.Clone(earlier.Invariants), Lemmas: slices.Clone(earlier.Lemmas), Reachable: slices.Clone(earlier.Reachable),
	}
}

// scope is what an expression can name.
type scope struct {
	*elaborator
	level  int
	locals *binding
	after  *afterState // inside `ensure`
	// literal is set for the value of a parameter, where a number may stand for an element of a sort.
	literal bool
}

// binding is a local name. Its value is cheap to repeat, and nil if it is invalid.
type binding struct {
	name  syntax.Name
	value *ir.Expr
	stamp *ir.Expr // the message with its age, where value has lost that
	outer *binding
	// unknown marks an argument of a def that is being checked apart from any call.
	unknown bool
}

func (e *elaborator) at(level int) scope { return scope{elaborator: e, level: level} }

func (s scope) with(name syntax.Name, value *ir.Expr) scope {
	s.refuseKeyword(name)
	s.locals = &binding{name: name, value: value, outer: s.locals}
	s.noteLocal(name.Span, s.locals)
	return s
}

func (s scope) local(name string) *binding {
	for b := s.locals; b != nil; b = b.outer {
		if b.name.Text == name {
			return b
		}
	}
	return nil
}

func (s scope) visible(space map[string]*symbol, name string) *symbol {
	if sym := space[name]; sym != nil && sym.level <= s.level {
		return sym
	}
	return nil
}

func (e *elaborator) refuseKeyword(name syntax.Name) {
	if slices.Contains([]string{"true", "false", "null", "none", "off"}, name.Text) {
		e.report(name.Span, "`%s` is a value of the language; choose another name", name.Text)
	}
}
