package reader

import (
	"slices"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
)

// collectionHint returns the set or list that a hint asks for, or nil. Its Elem may be nil.
func collectionHint(hint *ir.Type) *ir.Type {
	if hint = peel(hint); hint == nil || !isCollection(hint) {
		return nil
	}
	return &ir.Type{Kind: hint.Kind, Elem: messageType(hint.Elem)}
}

// asType returns hint if it is a whole type, and nil if it only asks for some set or list.
func asType(hint *ir.Type) *ir.Type {
	if hint != nil && isCollection(hint) && hint.Elem == nil {
		return nil
	}
	return hint
}

// fitted converts each value to the hint if all can be, and otherwise to one another.
func (s scope) fitted(values []*ir.Expr, xs []*syntax.Expr, hint *ir.Type) []*ir.Expr {
	if hint == nil || slices.ContainsFunc(values, func(v *ir.Expr) bool { return s.convert(v, hint) == nil }) {
		return s.unify(values, xs)
	}
	for i, v := range values {
		values[i] = s.coerce(v, hint, xs[i])
	}
	return values
}

func (s scope) tuple(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	if hint != nil && hint.Kind == ir.Bool && len(x.Args) > 0 {
		return s.condition(x)
	}
	t := collectionHint(hint)
	if t == nil {
		t = listType(nil)
	}
	if len(x.Args) == 0 {
		if t.Elem == nil && hint != nil && !isCollection(hint) {
			s.fail(x.Span, "`[]` is an empty set or list, but %s is needed", s.spell(hint))
		} else if t.Elem == nil {
			s.fail(x.Span, "cannot tell what this `[]` holds; use it where a set or a list is stored or compared")
		}
		return ir.Apply(ir.OpCollect, t)
	}
	items := s.fitted(s.operands(x.Args, t.Elem), x.Args, t.Elem)
	return ir.Apply(ir.OpCollect, s.measured(&ir.Type{Kind: t.Kind, Elem: items[0].Type}, x.Span), items...)
}

// object lowers `{ a = …, b = … }`: a record, or a map with each key written out.
func (s scope) object(x *syntax.Expr, hint *ir.Type) *ir.Expr {
	if len(x.Args) == 0 {
		s.fail(x.Span, "`{}` has no meaning; an empty set or list is `[]`, and a plain value fills a map")
	}
	record := peel(hint)
	if record != nil && record.Kind != ir.Record {
		record = nil
	}
	isField := func(key *syntax.Expr) bool { return record != nil && slices.Contains(fieldNames(record), key.Text) }
	if table := mapHint(hint); table != nil && !slices.ContainsFunc(x.Keys, isField) {
		return s.table(x, table)
	}
	fields := s.entries(x)
	if record == nil {
		record = s.recordWith(fields)
	}
	if record == nil {
		return s.anonymousRecord(fields, x.Span)
	}
	args := make([]*ir.Expr, len(record.Fields))
	tryEach(fields, func(_ int, f entry) {
		at := s.fieldOf(record, f.name)
		args[at] = s.check(f.value, record.Fields[at].Type)
	})
	if missing := slices.Index(args, nil); missing >= 0 {
		s.fail(x.Span, "this %s lacks a field; add `%s = …`", s.spell(record), record.Fields[missing].Name)
	}
	return ir.Apply(ir.OpRecord, record, args...)
}

func mapHint(hint *ir.Type) *ir.Type {
	for hint != nil && hint.Kind != ir.Map {
		if hint.Kind != ir.Option {
			return nil
		}
		hint = hint.Elem
	}
	return hint
}

// recordWith returns the declared record that has just these fields, if there is only one.
func (s scope) recordWith(fields []entry) *ir.Type {
	var found *symbol
	s.spend(fields[0].name.Span, len(s.symbols)/searchesPerTerm)
	for _, sym := range s.symbols {
		lacks := func(f entry) bool { return sym.Get(f.name.Text) == nil }
		if sym.Type == "record" && sym.level <= s.level && len(sym.Attributes) == len(fields) && !slices.ContainsFunc(fields, lacks) {
			if found != nil {
				return nil
			}
			found = sym
		}
	}
	if found == nil {
		return nil
	}
	return s.resolve(found, syntax.Span{}).typ
}

func (s scope) anonymousRecord(fields []entry, at syntax.Span) *ir.Expr {
	record := ir.Apply(ir.OpRecord, &ir.Type{Kind: ir.Record})
	tryEach(fields, func(_ int, f entry) {
		v := s.expr(f.value, nil)
		record.Args, record.Type.Fields = append(record.Args, v), append(record.Type.Fields, ir.Field{Name: f.name.Text, Type: v.Type})
	})
	s.measured(record.Type, at)
	return record
}

// table lowers a map literal, which is undefined unless it gives each key and no other.
func (s scope) table(x *syntax.Expr, t *ir.Type) *ir.Expr {
	if isInfinite(t.Key) {
		s.fail(x.Span, "a map from %s has too many keys to list; write { for k in K : k => … }", s.spell(t.Key))
	}
	keys, values := make([]*ir.Expr, len(x.Keys)), make([]*ir.Expr, len(x.Keys))
	tryEach(x.Keys, func(i int, key *syntax.Expr) {
		keys[i], values[i] = s.static(key, t.Key, "a key of a map literal"), s.check(x.Args[i], t.Elem)
	})
	key := &ir.Local{Name: "key", Type: t.Key}
	body := values[len(values)-1]
	for i := len(keys) - 2; i >= 0; i-- {
		body = choice(test(ir.OpEq, key.Read(), keys[i]), values[i], body)
	}
	all := located(ir.All(t.Key), x.Span)
	complete := and(test(ir.OpEq, ir.Apply(ir.OpCollect, all.Type, keys...), all), test(ir.OpEq, length(all), ir.Number(int64(len(keys)))))
	return checked(complete, binder(ir.OpTabulate, t, key, all, body), all.Pos, "this map must give each key of "+s.spell(t.Key)+" once")
}
