package format

import (
	"encoding/binary"
	"errors"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/evident/evident/result"
)

func expectFormat(t *testing.T, text, want string) {
	t.Helper()
	for _, text := range []string{text, want} {
		if got, err := Source("spec.hcl", []byte(text)); err != nil || string(got) != want {
			t.Errorf("%q gives %q, %v\nwant %q", text, got, err, want)
		}
	}
}

func TestLayout(t *testing.T) {
	for _, test := range [][2]string{
		{"", ""},
		{"a=N-1*m.uns-1", "a = N - 1 * m.uns - 1\n"},
		{"a = x--1-1e-6-y", "a = x - -1 - 1e-6 - y\n"},
		{"a = 1_000 ≤ x ∧ ¬p", "a = 1000 <= x && !p\n"},
		{"a = [for x in [1] : -x if (p)]\nb = [for x in D : x if -x > 0]", "a = [for x in [1] : -x if (p)]\nb = [for x in D : x if -x > 0]\n"},
		{"\n\nvar \"x\" {\n\n\ttype=int  # N-1  \n\n\n  i=0\n\n}\n\n\n", "var \"x\" {\n  type = int # N-1\n\n  i = 0\n}\n"},
		{`var "x" { type = int  init = 0 }`, "var \"x\" {\n  type = int\n  init = 0\n}\n"},
		{`var "x" { type = int, init = /* c */ 0; }`, "var \"x\" {\n  type = int\n  init = /* c */ 0\n}\n"},
		{`event "e" { do { if = p } }`, "event \"e\" {\n  do { if = p }\n}\n"},
		{"var \"x\" # c\n{\n  a = 1\n}", "var \"x\" { # c\n  a = 1\n}\n"},
		{"a = p && # c\nq\nb = 1", "a = (p && # c\nq)\nb = 1\n"},
		{"a = {\nx = p\n|| q\ny = 1\n}", "a = {\n  x = (p\n  || q)\n  y = 1\n}\n"},
		{"doc = <<-E\n  N-1  \n\n\n  ≤\n  E\nb = \"N-1 ≤\"", "doc = <<-E\n  N-1  \n\n\n  ≤\n  E\nb   = \"N-1 ≤\"\n"},
	} {
		expectFormat(t, test[0], test[1])
	}
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "# café\nparam \"δ\" {\n  type = span(0, N - 1)\n}\n"
	wide := func(order binary.AppendByteOrder, text string) string {
		var data []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			data = order.AppendUint16(data, unit)
		}
		return string(data)
	}
	texts := []string{"\uFEFF" + clean, strings.TrimSpace(clean)}
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		texts = append(texts, wide(order, clean), wide(order, "\uFEFF"+strings.ReplaceAll(clean, "\n", "\r\n")))
	}
	for _, change := range [][2]string{{"\n", "\r\n"}, {"\n", "\r"}, {"é", "\xe9"}, {"é", "e\u0301"}, {"  ", "\t"}, {" = ", "\u00a0=\u202f"}, {"span", "sp\u200ban"}, {" - ", "−"}} {
		texts = append(texts, strings.ReplaceAll(clean, change[0], change[1]))
	}
	for _, text := range texts {
		expectFormat(t, text, clean)
	}
}

func TestSyntaxErrorIsLocated(t *testing.T) {
	_, err := Source("spec.hcl", []byte("\na = p and q"))
	if input, ok := errors.AsType[*result.InputError](err); !ok || !strings.HasPrefix(input.Error(), "spec.hcl:2:7: ") {
		t.Errorf("got %v", err)
	}
}
