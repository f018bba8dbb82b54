package explore_test

import (
	"context"
	"fmt"
	"log"

	"github.com/evident/evident/explore"
	"github.com/evident/evident/result"
	"github.com/evident/evident/spec"
)

func ExampleExplore() {
	s, err := spec.Load("../testdata/cases/ring_buffer.hcl")
	if err != nil {
		log.Fatal(err)
	}
	options := explore.Options{Parameters: map[string]string{"N": "2", "spare": "0"}, First: true}
	found, err := explore.Explore(context.Background(), s, options)
	if err != nil {
		log.Fatal(err)
	}
	for _, claim := range found.Claims {
		if claim.Name == "length" && claim.Status == result.Violated {
			for _, step := range claim.Trace {
				fmt.Println(step.Event, step.State[0].Name, "=", step.State[0].Value)
			}
		}
	}
	// Output:
	// init written = 0
	// Put written = 1
	// Put written = 2
}
