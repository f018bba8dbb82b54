package infer

import (
	"fmt"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

// unspeakable stands in a text for what the language has no words for. The reader refuses it.
const unspeakable = "\x00"

func speakable(text string) bool { return !strings.Contains(text, unspeakable) }

// The levels of precedence, from the loosest.
const (
	choosing = iota
	disjoining
	conjoining
	comparing
	adding
	multiplying
	tightest
)

// spell writes x in the language of specs. Two expressions with one text count as the same.
func spell(x *ir.Expr) string { return spellAt(choosing, x) }

func spellAt(least int, x *ir.Expr) string {
	text, level := phrase(x)
	if level < least {
		return "(" + text + ")"
	}
	return text
}

func spellAll(least int, xs []*ir.Expr, separator string) string {
	texts := make([]string, len(xs))
	for i, x := range xs {
		texts[i] = spellAt(least, x)
	}
	return strings.Join(texts, separator)
}

func call(name string, args ...*ir.Expr) (string, int) {
	return name + "(" + spellAll(choosing, args, ", ") + ")", tightest
}

func infix(level int, a *ir.Expr, operator string, b *ir.Expr) (string, int) {
	left := level
	if level == comparing {
		left++
	}
	return spellAt(left, a) + " " + operator + " " + spellAt(level+1, b), level
}

// comparison puts a constant on the right, where its type is known.
func comparison(x *ir.Expr, operator, mirrored string) (string, int) {
	if x.Args[0].Op == ir.OpConst {
		return infix(comparing, x.Args[1], mirrored, x.Args[0])
	}
	return infix(comparing, x.Args[0], operator, x.Args[1])
}

// phrase returns the text of x and the precedence of its outermost operator.
func phrase(x *ir.Expr) (string, int) {
	switch x.Op {
	case ir.OpConst:
		return spellValue(x.Type, x.Value), tightest
	case ir.OpParam:
		if !x.Param.IsSize {
			return x.Param.Name, tightest
		}
	case ir.OpVar:
		return x.Var.Name, tightest
	case ir.OpLocal:
		return x.Local.Name, tightest
	case ir.OpSome, ir.OpUnwrap:
		return phrase(x.Args[0])
	case ir.OpField:
		return fieldPhrase(x)
	case ir.OpIndex:
		return spellAt(tightest, x.Args[0]) + "[" + spell(x.Args[1]) + "]", tightest
	case ir.OpIf:
		return spellAt(disjoining, x.Args[0]) + " ? " + spellAll(disjoining, x.Args[1:], " : "), choosing
	case ir.OpAll:
		return spellType(x.Type.Elem), tightest
	case ir.OpCollect:
		return "[" + spellAll(choosing, x.Args, ", ") + "]", tightest
	case ir.OpRecord:
		fields := make([]string, len(x.Args))
		for i, arg := range x.Args {
			fields[i] = x.Type.Fields[i].Name + " = " + spell(arg)
		}
		return "{ " + strings.Join(fields, ", ") + " }", tightest
	}
	return operatorPhrase(x)
}

func operatorPhrase(x *ir.Expr) (string, int) {
	switch x.Op {
	case ir.OpNot:
		return negationPhrase(x.Args[0])
	case ir.OpAnd, ir.OpOr:
		if len(x.Args) == 0 {
			return fmt.Sprint(x.Op == ir.OpAnd), tightest
		} else if x.Op == ir.OpAnd {
			return spellAll(conjoining, x.Args, " && "), conjoining
		}
		return spellAll(comparing, x.Args, " || "), disjoining
	case ir.OpIsSome:
		return infix(comparing, x.Args[0], "!=", ir.Const(x.Args[0].Type, value.Option{}))
	case ir.OpEq:
		return comparison(x, "==", "==")
	case ir.OpLt:
		return comparison(x, "<", ">")
	case ir.OpLe:
		return comparison(x, "<=", ">=")
	case ir.OpAdd:
		return infix(adding, x.Args[0], "+", x.Args[1])
	case ir.OpSub:
		return infix(adding, x.Args[0], "-", x.Args[1])
	case ir.OpMul:
		return infix(multiplying, x.Args[0], "*", x.Args[1])
	case ir.OpDiv:
		return infix(multiplying, x.Args[0], "/", x.Args[1])
	case ir.OpMod:
		return infix(multiplying, x.Args[0], "%", x.Args[1])
	}
	name := functionName(x.Op)
	if x.Binds() {
		return fmt.Sprintf("%s([for %s in %s : %s])", name, x.Local.Name, spell(x.Args[0]), spell(x.Args[1])), tightest
	}
	return call(name, x.Args...)
}

func functionName(op ir.Op) string {
	if name, known := map[ir.Op]string{
		ir.OpMin: "min", ir.OpMax: "max", ir.OpSpan: "span", ir.OpContains: "contains", ir.OpLength: "length",
		ir.OpUnion: "union", ir.OpIntersect: "intersection", ir.OpDifference: "difference", ir.OpConcat: "concat",
		ir.OpForall: "forall", ir.OpExists: "exists", ir.OpSum: "sum",
	}[op]; known {
		return name
	}
	return unspeakable
}

func negationPhrase(p *ir.Expr) (string, int) {
	switch p.Op {
	case ir.OpEq:
		return comparison(p, "!=", "!=")
	case ir.OpIsSome:
		return infix(comparing, p.Args[0], "==", ir.Const(p.Args[0].Type, value.Option{}))
	}
	return "!" + spellAt(tightest, p), multiplying
}

// fieldPhrase knows that the second field of a stamped message or of a clock's timer is read by a function.
func fieldPhrase(x *ir.Expr) (string, int) {
	record := x.Args[0]
	switch {
	case !record.Type.Stamped && !isRunningTimer(record):
		return spellAt(tightest, record) + "." + record.Type.Fields[x.Field].Name, tightest
	case x.Field == 0:
		return phrase(record)
	case record.Type.Stamped:
		return call("age", record)
	}
	return call("elapsed", record)
}

func isRunningTimer(x *ir.Expr) bool { return x.Op == ir.OpUnwrap && x.Args[0].Type.Timer }

func spellValue(t *ir.Type, v value.Value) string {
	switch t.Kind {
	case ir.Bool, ir.Int:
		return fmt.Sprint(v)
	case ir.Enum:
		position, _ := v.(value.Int).Int64()
		return t.Values[position]
	case ir.Option:
		if some := v.(value.Option).Some; some != nil {
			return spellValue(t.Elem, some)
		} else if t.Timer {
			return "off"
		}
		return "none"
	}
	return unspeakable
}

func spellType(t *ir.Type) string {
	switch {
	case t.Name != "":
		return t.Name
	case t.Kind == ir.Bool:
		return "bool"
	case t.Kind != ir.Int:
		return unspeakable
	case t.Lo != nil && t.Hi != nil:
		return "span(" + spell(t.Lo) + ", " + spell(t.Hi) + ")"
	case t.Lo == nil && t.Hi == nil:
		return "int"
	case t.Lo != nil && spell(t.Lo) == "0":
		return "nat"
	}
	return unspeakable
}
