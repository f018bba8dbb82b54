package reader_test

import (
	"flag"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/evident/evident/internal/eval"
	"github.com/evident/evident/internal/reader"
	"github.com/evident/evident/internal/reader/readertest"
)

var trials = flag.Int("trials", 2000, "the number of specs that TestAnyTermIsRefusedOrSound tries")

// menagerie has a name of each kind of type.
const menagerie = `
enum "E" { values = [on, off] }
record "R" { a = span(0, 1), b = option(bool) }
clock "P" { drift = 0.5 }
channel "z" { carries = R, lifetime = 1 }
channel "bag" { carries = int, reorders = true }
var "n" { type = span(0, 1), init = 1 }
var "o" { type = option(nat), init = 1 }
var "oo" { type = option(option(nat)), init = 1 }
var "r" { type = R, init = { a = 0, b = true } }
var "s" { type = set(nat), init = [0, 1] }
var "l" { type = list(option(nat)), init = [0, none] }
var "m" { type = map(E, set(nat)), init = [] }
var "t" { type = timer, init = 0 }
var "c" { type = timer(P, 1), init = 0 }
var "cs" { type = map(span(0, 1), option(timer(P))), init = 0 }
def "f" { args = { x = option(span(0, 1)) }, value = x }
def "nil" { value = [] }
`

// term fills each @ of a form at random, with no thought for types.
func term(random *rand.Rand, form string, depth int) string {
	const atoms = "n o oo r s l m t c cs z bag x 0 1 0.5 true on off none [] nil E R nat bool"
	const forms = "(@==@) (@<@) (@+@) (@/@) (true?@:@) -@ [@] [@,@] {a=@,b=@} {on=@,off=@} @[@] (@).a (@).b f(@) span(@,@) " +
		"min(@) max(@,@) abs(@) ceil(@) contains(@,@) length(@) union(@,@) subset(@,@) concat(@,@) head(@) tail(@) age(@) elapsed(@) " +
		"sum(@) count(@) forall(@) first(@) [for~x~in~@:@] [for~i,x~in~@:@~if~@] {for~x~in~@:x=>@} set(@) option(@)"
	for strings.Contains(form, "@") {
		choices := strings.Fields(atoms)
		if random.IntN(depth+1) > 0 {
			choices = strings.Fields(forms)
		}
		form = strings.Replace(form, "@", term(random, choices[random.IntN(len(choices))], depth-1), 1)
	}
	return strings.ReplaceAll(form, "~", " ")
}

// Most of these specs are ill typed. The rest must lower to systems that are valid and that run.
func TestAnyTermIsRefusedOrSound(t *testing.T) {
	random, accepted := rand.New(rand.NewPCG(1, 2)), 0
	bodies := []string{"let = { v = @ }", "when = @ == @", "choose = { x = @ }, let = { v = @ }", "send = { z = @ }", "set = { cs[@] = @ }"}
	for variable := range strings.FieldsSeq("n oo r s l m t c cs") {
		bodies = append(bodies, "set = { "+variable+" = @ }", "ensure = new."+variable+" == @")
	}
	for range *trials {
		event := `event "e" { ` + term(random, bodies[random.IntN(5+random.IntN(len(bodies)-4))], 2) + " }"
		t.Run(event, func(t *testing.T) {
			if _, _, err := reader.Load(readertest.Main, readertest.Files(menagerie+event)); err != nil {
				return
			}
			accepted++
			e := readertest.Evaluator(t, menagerie+event)
			e.Work = 100_000
			_ = e.Attempts(e.System.Events[0], readertest.Start(t, e), func(o *eval.Outcome) bool {
				for i, v := range o.Next {
					if within, _ := e.Within(e.System.Vars[i].Type, v); !within {
						t.Errorf("%s has left its type", e.System.Vars[i].Name)
					}
				}
				return true
			})
		})
	}
	if accepted < *trials/20 {
		t.Errorf("only %d specs were accepted", accepted)
	}
}
