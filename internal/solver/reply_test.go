package solver

import (
	"bufio"
	"math/big"
	"slices"
	"strings"
	"testing"
)

func TestReadValues(t *testing.T) {
	symbols := []string{"$a", "$b"}
	for reply, want := range map[string][]string{
		"(($a true)\n ($b (- 3)))":                 {"true", "-3"},
		"((|$a| (/ 1.0 4.0)) ($b (- (/ 6 4))))":    {"1/4", "-3/2"},
		"(($a (root-obj (+ x 1) 1)) ($b (/ 1 0)))": {"", ""},
		"(($b 1) ($a 2))":                          nil,
		"(($a 1))":                                 nil,
		"(($a 1) ($b 2)) sat":                      nil,
		"(($a 1) ($b \"2))":                        nil,
		strings.Repeat("(", 1<<16):                 nil,
	} {
		if got, err := readValues(reply, symbols); !slices.Equal(got, want) || (err != nil) != (want == nil) {
			t.Errorf("%.50q gives %q (%v), want %q", reply, got, err, want)
		}
	}
}

// FuzzReply reads any bytes as each kind of reply. None may panic, or accept what it should not.
func FuzzReply(f *testing.F) {
	for _, seed := range []string{
		"unsat\n", "sat\r\n", "($by.A |$by.B|)\n", "(($a (- 1)) ($b (/ 1.0 3.0)))\n", "(($a true) ($b 007))\n", "(error \"a \"\" b\")\n", "std::bad_alloc\n",
	} {
		f.Add(seed + "done\n")
	}
	f.Fuzz(func(t *testing.T, output string) {
		p := &process{lines: bufio.NewScanner(strings.NewReader(output))}
		reply, err := p.readUntil("done")
		if err != nil {
			reply = output
		} else if !strings.Contains(output, "done") {
			t.Errorf("a reply with no end is accepted: %q", output)
		}
		if status, err := readStatus(reply); err == nil && !slices.Equal(strings.Fields(reply), []string{string(status)}) {
			t.Errorf("%q is read as %s", reply, status)
		}
		asserted := func(name string) bool { return name == "$by.A" || name == "$by.B" }
		if core, err := readCore(reply, asserted); err == nil && len(core) != strings.Count(reply, "$by.") {
			t.Errorf("%q is read as the core %q", reply, core)
		}
		values, _ := readValues(reply, []string{"$a", "$b"})
		for _, v := range values {
			if _, isNumber := new(big.Rat).SetString(v); !isNumber && !slices.Contains([]string{"", "true", "false"}, v) {
				t.Errorf("%q gives the value %q", reply, v)
			}
		}
	})
}
