package spec_test

import (
	"errors"
	"fmt"

	"github.com/evident/evident/result"
	"github.com/evident/evident/spec"
)

func ExampleParse() {
	_, err := spec.Parse("queue.hcl", []byte(`
var "pending" { type = nat }
invariant "bounded" { holds = pendng <= 3 }
`))
	if input, ok := errors.AsType[*result.InputError](err); ok {
		fmt.Println(input.Diagnostics[0])
	}
	// Output: queue.hcl:3:31: unknown name `pendng`; did you mean `pending`?
}

func ExampleLoad() {
	s, err := spec.Load("../testdata/cases/ring_buffer.hcl")
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(len(s.Warnings()), "warnings")
	// Output: 0 warnings
}
