package replay

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/big"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/evident/evident/internal/export"
	"github.com/evident/evident/result"
)

// The limits on a trace file.
const (
	maxBytes  = 64 << 20
	maxDigits = 20_000
	maxDepth  = 200
)

// Saved is a trace as its file has it, before any spec gives its values a type.
type Saved struct {
	File   string
	Claim  string // for which it was saved, if the file says
	Params result.Bindings
	Steps  []result.Step // with Event, if the file says, Args and State
	Loop   *int
}

// Load reads a trace in the Informal Trace Format. The error is a *result.InputError.
func Load(path string) (*Saved, error) {
	text, err := readFile(path)
	if err != nil {
		if cause := (*fs.PathError)(nil); errors.As(err, &cause) {
			err = cause.Err
		}
		return nil, fileError(path, "cannot read the trace: %v", err)
	}
	return Parse(path, text)
}

func readFile(path string) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	text, err := io.ReadAll(io.LimitReader(transform.NewReader(file, unicode.BOMOverride(transform.Nop)), maxBytes+1))
	if len(text) > maxBytes {
		return nil, fmt.Errorf("it is larger than %d MiB", maxBytes>>20)
	}
	return text, err
}

func fileError(path, format string, args ...any) *result.InputError {
	return &result.InputError{Diagnostics: []result.Diagnostic{{Severity: result.SeverityError, File: path, Message: fmt.Sprintf(format, args...)}}}
}

// Parse is Load for the text of a file.
func Parse(path string, text []byte) (*Saved, error) {
	const remedy = "give a file written by --itf, or another in the Informal Trace Format"
	if syntax := (*json.SyntaxError)(nil); errors.As(json.Unmarshal(text, new(json.RawMessage)), &syntax) {
		fault := fileError(path, "this is not JSON: %v; %s", syntax, remedy)
		before := text[:max(0, min(int(syntax.Offset), len(text))-1)]
		fault.Diagnostics[0].Line = 1 + bytes.Count(before, []byte("\n"))
		fault.Diagnostics[0].Column = 1 + utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
		return nil, fault
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	var root map[string]any
	if err := decoder.Decode(&root); err != nil {
		return nil, fileError(path, "a trace is a JSON object; %s", remedy)
	}
	saved := &Saved{File: path}
	if err := saved.read(root); err != nil {
		return nil, fileError(path, "%v; %s", err, remedy)
	}
	return saved, nil
}

func (s *Saved) read(root map[string]any) error {
	meta, _ := root["#meta"].(map[string]any)
	s.Claim, _ = meta["claim"].(string)
	states, _ := root["states"].([]any)
	if len(states) == 0 {
		return errors.New(`"states" must be a list of at least one state`)
	}
	vars, ok := names(root["vars"])
	if !ok {
		return errors.New(`"vars" must be a list of names`)
	}
	params, ok := names(root["params"])
	if !ok && root["params"] != nil {
		return errors.New(`"params" must be a list of names`)
	}
	for i, raw := range states {
		state, isObject := raw.(map[string]any)
		if !isObject {
			return fmt.Errorf("state %d is not an object", i)
		}
		step, err := readStep(state, vars)
		if i == 0 && err == nil {
			s.Params, err = readBindings(state, params, 0)
		}
		if err != nil {
			return fmt.Errorf("state %d: %w", i, err)
		}
		s.Steps = append(s.Steps, step)
	}
	if root["loop"] != nil {
		loop, _ := readValue(root["loop"], 0)
		at, isInt := new(big.Int).SetString(loop.Text, 10)
		if !isInt || at.Sign() < 0 || at.Cmp(big.NewInt(int64(len(states)))) >= 0 {
			return fmt.Errorf(`"loop" must be the position of a state, from 0 to %d`, len(states)-1)
		}
		s.Loop = new(int(at.Int64()))
	}
	return nil
}

// names leaves out the variables that Quint adds to describe its steps.
func names(raw any) (list []string, ok bool) {
	items, ok := raw.([]any)
	for _, item := range items {
		name, isString := item.(string)
		if ok = ok && isString; !strings.HasPrefix(name, "mbt::") {
			list = append(list, name)
		}
	}
	return list, ok
}

func readStep(state map[string]any, vars []string) (step result.Step, err error) {
	meta, _ := state["#meta"].(map[string]any)
	if step.Event, _ = meta["event"].(string); step.Event == "" {
		step.Event, _ = state["mbt::actionTaken"].(string)
	}
	args, _ := meta["args"].(map[string]any)
	if step.Args, err = readBindings(args, slices.Sorted(maps.Keys(args)), 0); err == nil {
		step.State, err = readBindings(state, vars, 0)
	}
	return step, err
}

func readBindings(object map[string]any, names []string, depth int) (result.Bindings, error) {
	var bindings result.Bindings
	for _, name := range names {
		raw, present := object[name]
		if !present {
			return nil, fmt.Errorf("%s has no value", name)
		}
		v, err := readValue(raw, depth)
		if err != nil && depth == 0 {
			err = fmt.Errorf("%s: %w", name, err)
		}
		if err != nil {
			return nil, err
		}
		bindings = append(bindings, result.Binding{Name: name, Value: v})
	}
	return bindings, nil
}

func readValue(raw any, depth int) (result.Value, error) {
	if depth++; depth > maxDepth {
		return result.Value{}, fmt.Errorf("the value is nested more than %d deep", maxDepth)
	}
	switch raw := raw.(type) {
	case nil:
		return result.Value{Kind: result.Name, Text: "none"}, nil
	case bool:
		return result.Value{Kind: result.Bool, Text: fmt.Sprint(raw)}, nil
	case string:
		return result.Value{Kind: result.Name, Text: raw}, nil
	case json.Number:
		return readInteger(raw.String())
	case map[string]any:
		return readObject(raw, depth)
	}
	return readItems(result.List, raw, depth)
}

func readInteger(text string) (result.Value, error) {
	if len(text) > maxDigits {
		return result.Value{}, fmt.Errorf("a number has more than %d digits", maxDigits)
	}
	n, ok := new(big.Int).SetString(text, 10)
	if !ok {
		return result.Value{}, fmt.Errorf("%.40q is not an integer", text)
	}
	return result.Value{Kind: result.Int, Text: n.String()}, nil
}

func readItems(kind result.Kind, raw any, depth int) (v result.Value, err error) {
	items, isList := raw.([]any)
	if !isList {
		return v, errors.New("the elements of a set, a tuple or a map must be a list")
	}
	v = result.Value{Kind: kind, Items: make([]result.Value, len(items))}
	for i := 0; i < len(items) && err == nil; i++ {
		v.Items[i], err = readValue(items[i], depth)
	}
	return v, err
}

func readObject(object map[string]any, depth int) (result.Value, error) {
	keys := slices.Sorted(maps.Keys(object))
	switch form := strings.Join(keys, " "); {
	case form == "#bigint":
		return readInteger(fmt.Sprint(object[form]))
	case form == "#set":
		return readItems(result.Set, object[form], depth)
	case form == "#tup":
		return readItems(result.List, object[form], depth)
	case form == "#map":
		return readMap(object[form], depth)
	case strings.HasPrefix(form, "#"):
		return result.Value{}, fmt.Errorf("%.40s is not a form of value that can be replayed", keys[0])
	}
	fields, err := readBindings(object, keys, depth)
	if err != nil || len(fields) != 2 {
		return result.Value{Kind: result.Record, Fields: fields}, err
	}
	if fields[0].Name == export.DefaultField && fields[1].Name == export.ListedField && fields[1].Value.Kind == result.Map {
		fields[1].Value.Default = &fields[0].Value
		return fields[1].Value, nil
	}
	return result.Value{Kind: result.Record, Fields: fields}, nil
}

func readMap(raw any, depth int) (result.Value, error) {
	pairs, err := readItems(result.List, raw, depth)
	if err != nil {
		return pairs, err
	}
	table := result.Value{Kind: result.Map}
	for _, pair := range pairs.Items {
		if pair.Kind != result.List || len(pair.Items) != 2 {
			return table, errors.New("each entry of a #map must be a list of a key and a value")
		}
		table.Keys, table.Items = append(table.Keys, pair.Items[0]), append(table.Items, pair.Items[1])
	}
	return table, nil
}
