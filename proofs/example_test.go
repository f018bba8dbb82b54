package proofs_test

import (
	"context"
	"fmt"
	"log"

	"github.com/evident/evident/proofs"
	"github.com/evident/evident/spec"
)

func ExampleProve() {
	s, err := spec.Parse("counter.hcl", []byte(`
param "Limit" { type = nat }
var "count" {
  type = nat
  init = 0
}
event "Raise" {
  when = count < Limit
  set  = { count = count + 1 }
}
invariant "bounded" { holds = count <= Limit }
`))
	if err != nil {
		log.Fatal(err)
	}
	found, err := proofs.Prove(context.Background(), s, proofs.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, claim := range found.Claims {
		fmt.Println(claim.Name, claim.Status)
	}
	// Output:
	// bounded proved
	// defined proved
}

func ExampleRefine() {
	s, err := spec.Load("../testdata/cases/counter_refined.hcl")
	if err != nil {
		log.Fatal(err)
	}
	for _, step := range []string{"2", "3"} {
		found, err := proofs.Refine(context.Background(), s, proofs.Options{Parameters: map[string]string{"step": step}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println("step", step, "refines:", found.Verdict.Stands())
	}
	// Output:
	// step 2 refines: true
	// step 3 refines: false
}
