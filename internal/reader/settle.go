package reader

import (
	"fmt"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader/syntax"
	"github.com/evident/evident/internal/value"
	"github.com/evident/evident/result"
)

// Selection is what the command line says of a spec's parameters.
type Selection struct {
	Instance      string   // by name; may be empty
	FirstInstance bool     // with no name, take the first if there is one
	Assignments   []string // NAME=VALUE, over the instance's; the last for a name counts
}

// Settle picks the instance and applies the assignments. It checks the values
// against their types, but not against the assumptions. The error is a *result.InputError.
func Settle(spec *ir.Spec, selection Selection) (ir.Setting, error) {
	system := spec.Systems[0]
	setting := ir.Setting{Values: make([]value.Value, len(system.Params)), Instance: -1}
	e := newElaborator(newLoader(Options{}), nil)
	e.system = system
	try(func() {
		if setting.Instance = e.pick(selection); setting.Instance >= 0 {
			copy(setting.Values, system.Instances[setting.Instance].Values)
		}
		e.assign(setting.Values, selection.Assignments)
		for i := range setting.Values {
			if fault := misfit(e.loader, system, setting.Values, i); fault != "" {
				e.report(syntax.Span{}, "%s", fault)
			}
		}
	})
	for i, d := range e.errors {
		if d.File != "" { // the flag, in place of a file
			e.errors[i] = result.Diagnostic{Severity: d.Severity, Message: d.File + ": " + d.Message}
		}
	}
	return setting, e.failure()
}

func (e *elaborator) pick(selection Selection) int {
	var names []string
	for _, instance := range e.system.Instances {
		names = append(names, instance.Name)
	}
	if selection.Instance == "" {
		if selection.FirstInstance && len(names) > 0 {
			return 0
		}
		return -1
	}
	at := slices.Index(names, selection.Instance)
	if at < 0 {
		e.fail(syntax.Span{}, "%s has no instance `%s`; %s", e.system.File, selection.Instance, oneOf(selection.Instance, names))
	}
	return at
}

func (e *elaborator) assign(values []value.Value, assignments []string) {
	for _, param := range e.system.Params {
		if !param.IsSize {
			block := &syntax.Block{Type: "param", Labels: []syntax.Name{{Text: param.Name}}}
			e.values[param.Name] = &symbol{declared: declared{Block: block}, state: resolved, typ: param.Type, param: param}
		}
	}
	given := make([]*syntax.Expr, len(values))
	tryEach(assignments, func(_ int, assignment string) {
		name, text, _ := strings.Cut(assignment, "=")
		if strings.TrimSpace(text) == "" {
			e.fail(syntax.Span{}, "-p %s: a value is missing; write -p NAME=VALUE", assignment)
		}
		name = strings.TrimSpace(name)
		at := slices.IndexFunc(e.system.Params, func(param *ir.Param) bool { return param.Name == name })
		if at < 0 {
			e.fail(syntax.Span{}, "-p %s: %s", assignment, noSuchParam(e.system, name))
		}
		given[at] = e.parseValue("-p "+assignment, text)
	})
	e.at(0).fix(values, given)
}

var (
	digitGroups = regexp.MustCompile(`\b\d+(_\d+)+\b`)
	power       = regexp.MustCompile(`([\d.]*\d) *(?:\^|\*\*) *(\d+)`)
)

// parseValue reads an expression that may also hold 1_000 and 2^32.
func (e *elaborator) parseValue(flag, text string) *syntax.Expr {
	text = digitGroups.ReplaceAllStringFunc(syntax.Decode([]byte(text)), func(number string) string { return strings.ReplaceAll(number, "_", "") })
	text = power.ReplaceAllStringFunc(text, func(written string) string {
		parts := power.FindStringSubmatch(written)
		base, isWhole := new(big.Int).SetString(parts[1], 10)
		exponent, _ := new(big.Int).SetString(parts[2], 10)
		if !isWhole {
			e.fail(syntax.Span{}, "%s: `^` raises only whole numbers", flag)
		}
		if !exponent.IsInt64() || exponent.Int64() > 4*syntax.MaxDigits/int64(max(1, base.BitLen()-1)) {
			e.fail(syntax.Span{}, "%s: this number is too large: the limit is %d digits", flag, syntax.MaxDigits)
		}
		return fmt.Sprintf("(%s)", base.Exp(base, exponent, nil))
	})
	root, faults := syntax.Parse(syntax.NewFile(flag, "value = "+text+"\n"))
	if len(faults) > 0 && strings.Contains(faults[0].Message, "limit") {
		e.fail(syntax.Span{}, "%s: %s", flag, faults[0].Message)
	}
	if root == nil || len(root.Attributes) != 1 || len(root.Blocks) > 0 {
		e.fail(syntax.Span{}, "%s: cannot read this value; write it like 8, 2^32, 1e-6, 1/3, true, idle, [1, 2] or { 0 = 5, 1 = 7 }", flag)
	}
	return root.Attributes[0].Value
}
