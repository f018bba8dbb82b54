package proofs_test

import (
	"context"
	"errors"
	"testing"

	"github.com/evident/evident/proofs"
	"github.com/evident/evident/result"
	"github.com/evident/evident/spec"
)

func TestErrorsAreKeptApartFromVerdicts(t *testing.T) {
	s, err := spec.Load("../testdata/cases/counter.hcl")
	if err != nil {
		t.Fatal(err)
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if found, err := proofs.Prove(ended, s, proofs.Options{}); err != nil || found.Verdict != result.Unknown {
		t.Errorf("with no time: %+v, %v", found, err)
	}
	_, err = proofs.Prove(t.Context(), s, proofs.Options{Parameters: map[string]string{"nothing": "1"}})
	if input := new(result.InputError); !errors.As(err, &input) {
		t.Errorf("with an unknown parameter: %v", err)
	}
	for _, unread := range []*spec.Spec{nil, {}} {
		if _, err := proofs.Prove(t.Context(), unread, proofs.Options{}); err == nil {
			t.Error("a spec that was never read was accepted")
		}
	}
}
