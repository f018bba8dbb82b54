package lsp

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
)

// converse sends messages, each a method and its parameters, and returns all that the server says.
func converse(t *testing.T, messages ...string) string {
	t.Helper()
	var in, out bytes.Buffer
	for i, message := range messages {
		method, params, _ := strings.Cut(message, " ")
		id := fmt.Sprintf(`"id":%d,`, i)
		if strings.Contains(method, "/did") {
			id = ""
		}
		body := fmt.Sprintf(`{"jsonrpc":"2.0",%s"method":%q,"params":%s}`, id, method, params)
		fmt.Fprintf(&in, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	if err := Serve(t.Context(), &in, &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

const address = `"textDocument":{"uri":"untitled:1"}`

func open(text string) string {
	return fmt.Sprintf(`textDocument/didOpen {"textDocument":{"uri":"untitled:1","languageId":"hcl","version":1,"text":%q}}`, text)
}

func ask(method string, line, character int) string {
	return fmt.Sprintf(`textDocument/%s {%s,"position":{"line":%d,"character":%d}}`, method, address, line, character)
}

func TestPositionsAreInUTF16(t *testing.T) {
	said := converse(t, open("param \"δ\" { type = nat }\r\n/* 𝔸 */ terminal = δ-oops > 0"), ask("hover", 1, 20))
	for _, want := range []string{`"start":{"line":1,"character":22},"end":{"line":1,"character":26}`, "param δ: nat"} {
		if !strings.Contains(said, want) {
			t.Errorf("%s\nlacks %s", said, want)
		}
	}
}

func TestBadMessagesDoNotEndTheSession(t *testing.T) {
	messages := []string{"textDocument/didOpen 7", "textDocument/hover []", "no/such {}", "textDocument/formatting {" + address + "}"}
	for _, prelude := range []string{"textDocument/didClose {" + address + "}", open("}} ( \"")} {
		messages = append(messages, prelude, ask("hover", 99, 99), ask("definition", 0, 99), ask("completion", 99, 0), ask("completion", 0, 99))
	}
	said := converse(t, append(messages, open(`sort "S" {}`), ask("hover", 0, 6))...)
	if !strings.Contains(said, "sort S") || strings.Contains(said, "fault in itself") {
		t.Error(said)
	}
}

func TestSituation(t *testing.T) {
	for before, want := range map[string]string{
		"inv":                                    "[]  false",
		"event \"e\" {\n  wh":                    "[event]  false",
		"event \"e\" {\n set = { x = 1 }\n do {": "[event do]  false",
		"event \"e\" {\n set = {\n x = ":         "[event] set true",
		"event \"e\" { when = p }\n":             "[]  false",
		"event \"e\" {\n when = p # why\n":       "[event]  false",
		"event ":                                 "[] event false",
	} {
		if at := situate(before); fmt.Sprint(at.blocks, " ", at.item, " ", at.inValue) != want {
			t.Errorf("%q: got %+v", before, at)
		}
	}
}
