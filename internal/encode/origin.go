package encode

import "github.com/evident/evident/internal/ir"

// origin gives a sum over a list or bag in terms of sums over those that it was
// made from. Comparing two sums place by place cannot do that: taking the head
// of a list moves every element.
type origin func(*summation) term

// summation adds one summand over collections of one type.
type summation struct {
	*Encoder
	site    site
	t       *ir.Type
	summand func(sym) term
	known   map[sym]term // both branches of a choice often lead back to one collection
}

func (e *Encoder) sum(at site, t *ir.Type, collection sym, summand func(sym) term) term {
	return (&summation{e, at, t, summand, map[sym]term{}}).over(collection)
}

func (s *summation) over(collection sym) term {
	if s.known[collection] == nil {
		s.spend(s.site.pos)
		s.known[collection] = s.unfold(collection)
	}
	return s.known[collection]
}

// unfold leaves origins out of the expanded encoding, which so has facts about the new collection itself.
func (s *summation) unfold(collection sym) term {
	from := originOf(collection)
	if from == nil || s.t.Kind == ir.Set || s.Expand || s.Scope != nil {
		return s.sumOfMembers(s.site, s.t, collection, s.summand)
	}
	return from(s)
}

// madeBy notes the origin of a new collection. A set has none, since equal elements merge in it.
func madeBy(t *ir.Type, collection sym, from origin) sym {
	switch t.Kind {
	case ir.List:
		collection.(*list).origin = from
	case ir.Bag:
		collection.(*group).origin = from
	}
	return collection
}

func originOf(collection sym) origin {
	if l, isList := collection.(*list); isList {
		return l.origin
	}
	return collection.(*group).origin
}

func joining(a, b sym) origin {
	return func(s *summation) term { return s.Add(s.over(a), s.over(b)) }
}

func choosing(p term, a, b sym) origin {
	return func(s *summation) term { return s.Ite(p, s.over(a), s.over(b)) }
}

// removing takes one copy of a value away, if it is present.
func removing(from sym, removed func() (present term, v sym)) origin {
	return func(s *summation) term {
		present, v := removed()
		return s.Sub(s.over(from), s.Ite(present, s.summand(v), s.Integer(0)))
	}
}

func changing(old sym, change func(sym) sym) origin {
	return func(s *summation) term {
		return s.sum(s.site, s.t, old, func(v sym) term { return s.summand(change(v)) })
	}
}
