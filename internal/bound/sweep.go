package bound

import (
	"slices"
	"strings"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/value"
)

// Axis is the values that a sweep gives one parameter.
type Axis struct {
	Param  *ir.Param
	Values []value.Value
}

// mostPoints is the size of the largest sweep.
const mostPoints = 100_000

// ParseAxis reads NAME=1..4, NAME=1,2,8 or a mixture. Each value is written as for -p.
func ParseAxis(spec *ir.Spec, text string) (Axis, error) {
	name, items, _ := strings.Cut(text, "=")
	params := spec.Systems[0].Params
	at := slices.IndexFunc(params, func(param *ir.Param) bool { return param.Name == name })
	if at < 0 || items == "" {
		return Axis{}, spec.Errorf(ir.Pos{}, "--sweep %s: write the name of a parameter and its values, as in NAME=1..4 or NAME=1,2,8", text)
	}
	axis := Axis{Param: params[at]}
	for item := range strings.SplitSeq(items, ",") {
		var ends []value.Value
		for _, end := range strings.SplitN(item, "..", 2) {
			setting, err := reader.Settle(spec, reader.Selection{Assignments: []string{name + "=" + end}})
			if err != nil {
				return Axis{}, spec.Errorf(ir.Pos{}, "--sweep %s: %s", text, strings.TrimPrefix(err.Error(), "-p "))
			}
			ends = append(ends, setting.Values[at])
		}
		if len(ends) == 1 {
			axis.Values = append(axis.Values, ends[0])
			continue
		}
		if axis.Param.Type.Kind != ir.Int || value.Compare(ends[0], ends[1]) > 0 {
			return Axis{}, spec.Errorf(ir.Pos{}, "--sweep %s: a range goes up from one integer to another; list other values with commas", text)
		}
		for x := ends[0].(value.Int); value.Compare(x, ends[1]) <= 0 && len(axis.Values) <= mostPoints; x = up.step(x) {
			axis.Values = append(axis.Values, x)
		}
	}
	return axis, nil
}

// sweepPoints lists the values of all parameters at each point, the last axis changing fastest. That of sought is nil.
func sweepPoints(spec *ir.Spec, setting ir.Setting, sought *ir.Param, axes []Axis) ([][]value.Value, error) {
	points := [][]value.Value{with(setting.Values, sought, nil)}
	varied := []*ir.Param{sought}
	for _, axis := range axes {
		if slices.Contains(varied, axis.Param) {
			return nil, spec.Errorf(ir.Pos{}, "%s is varied twice; a parameter is either sought, or in one --sweep", axis.Param.Name)
		}
		if len(points)*len(axis.Values) > mostPoints {
			return nil, spec.Errorf(ir.Pos{}, "the sweep has more than %d points; narrow it", mostPoints)
		}
		var crossed [][]value.Value
		for _, values := range points {
			for _, v := range axis.Values {
				crossed = append(crossed, with(values, axis.Param, v))
			}
		}
		points, varied = crossed, append(varied, axis.Param)
	}
	return points, nil
}

func with(values []value.Value, param *ir.Param, v value.Value) []value.Value {
	changed := slices.Clone(values)
	changed[param.Index] = v
	return changed
}
