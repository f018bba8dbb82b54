package instances

import (
	"fmt"
	"strings"
	"testing"

	"github.com/evident/evident/internal/reader"
)

const spec = `
param "N" { type = span(1, 3) }
param "K" { type = span(1, N) }
assume "odd" { holds = N % 2 == 1 }
assume "short" { holds = K != 2 }
var "x" { type = bool }
`

func TestList(t *testing.T) {
	loaded, _, err := reader.Load("spec.hcl", reader.Options{Overlay: map[string][]byte{"spec.hcl": []byte(spec)}})
	if err != nil {
		t.Fatal(err)
	}
	for assignments, want := range map[string]string{
		"":    "[1 1][3 1][3 3]",
		"N=3": "[3 1][3 3]",
		"K=3": "[3 3]",
		"N=2": `assumption "odd"`,
	} {
		setting, err := reader.Settle(loaded, reader.Selection{Assignments: strings.Fields(assignments)})
		var all []Instance
		if err == nil {
			all, err = List(t.Context(), loaded, setting, 10)
		}
		got := ""
		for _, instance := range all {
			got += fmt.Sprint(instance.Params)
		}
		if got != want && (err == nil || !strings.Contains(err.Error(), want)) {
			t.Errorf("with %q: got %s (%v), want %s", assignments, got, err, want)
		}
	}
}
