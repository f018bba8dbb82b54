package runner

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/evident/evident/internal/ir"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/result"
)

// subject is a spec with its first instance.
type subject struct {
	spec    *ir.Spec
	setting ir.Setting
}

func open(path string, overlay map[string][]byte, assignments ...string) (subject, error) {
	spec, _, err := reader.Load(path, reader.Options{Overlay: overlay})
	if err != nil {
		return subject{}, err
	}
	setting, err := reader.Settle(spec, reader.Selection{FirstInstance: true, Assignments: assignments})
	return subject{spec, setting}, err
}

func file(t testing.TB, path string, assignments ...string) subject {
	t.Helper()
	s, err := open(path, nil, assignments...)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

// source reads a spec, and the service.hcl that it may implement.
func source(t testing.TB, text string, service ...string) subject {
	t.Helper()
	overlay := map[string][]byte{"spec.hcl": []byte(text)}
	for _, text := range service {
		overlay["service.hcl"] = []byte(text)
	}
	s, err := open("spec.hcl", overlay)
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func (s subject) explore(t testing.TB, options Options) *result.Result {
	t.Helper()
	found, err := Explore(t.Context(), s.spec, s.setting, options)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func claimOf(t testing.TB, found *result.Result, name string) result.Claim {
	t.Helper()
	at := slices.IndexFunc(found.Claims, func(claim result.Claim) bool { return claim.Name == name })
	if at < 0 {
		t.Fatalf("there is no claim %s", name)
	}
	return found.Claims[at]
}

// timeless is a result as JSON, without the time that it took.
func timeless(t testing.TB, found *result.Result) string {
	t.Helper()
	found.Search.Seconds = 0
	text, err := json.MarshalIndent(found, "", " ")
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// variable declares one, since a block with two attributes takes four lines.
func variable(name, typ, init string) string {
	return "var \"" + name + "\" {\n type = " + typ + "\n init = " + init + "\n}\n"
}

// block declares one with an attribute on each line.
func block(kind, name string, attributes ...string) string {
	text := kind + " \"" + name + "\" {\n"
	for _, attribute := range attributes {
		text += attribute + "\n"
	}
	return text + "}\n"
}
