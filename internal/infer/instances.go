package infer

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/value"
)

const (
	// drawsPerInstance bounds the attempts to meet the assumptions. If all fail, the solver's counterexamples still supply values.
	drawsPerInstance = 60
	// mostMembers is the size of the largest type, other than of numbers, from which a parameter is drawn.
	mostMembers = 1 << 12
)

// drawParams returns small values for the parameters that are not fixed, or nil if
// it finds none that the assumptions allow. The spec's instances supply what cannot be drawn.
func drawParams(system *ir.System, fixed []value.Value, random *rand.Rand) []value.Value {
	for draw := range drawsPerInstance {
		params := slices.Clone(fixed[:len(system.Params)])
		for i, param := range system.Params {
			for try := 0; params[i] == nil && try < 8; try++ {
				params[i] = drawValue(eval.New(system, params), param, 5+draw/4, random)
				if params[i] == nil && len(system.Instances) > 0 {
					params[i] = system.Instances[random.IntN(len(system.Instances))].Values[i]
				}
				if !admits(system, params) {
					params[i] = nil
				}
			}
			if params[i] == nil {
				break
			}
		}
		if isComplete(params) {
			return params
		}
	}
	return nil
}

func admits(system *ir.System, params []value.Value) bool {
	e := eval.New(system, params)
	e.Work = sampleWork
	param, assumption := e.Admits()
	return param == nil && assumption == nil
}

func drawValue(e *eval.Evaluator, param *ir.Param, spread int, random *rand.Rand) value.Value {
	switch t := param.Type; {
	case param.IsSize:
		return value.Nth([]int{1, 2, 2, 3, 3, 3, 4}[random.IntN(7)])
	case t.Kind == ir.Real:
		return value.Real{Rat: big.NewRat(random.Int64N(4), 1+random.Int64N(4))}
	case t.Kind == ir.Int && t.Lo == nil:
		return value.Nth(random.IntN(spread+2) - 1)
	case t.Kind == ir.Int:
		if lo, err := e.Value(t.Lo, nil); err == nil {
			return lo.(value.Int).Add(value.Nth(random.IntN(spread)))
		}
	default:
		if n, finite, err := e.Size(t); err == nil && finite && n.Cmp(value.Nth(mostMembers)) <= 0 {
			if members, _ := e.Members(t); len(members) > 0 {
				return members[random.IntN(len(members))]
			}
		}
	}
	return nil
}

func isComplete(params []value.Value) bool {
	return !slices.ContainsFunc(params, func(v value.Value) bool { return v == nil })
}
