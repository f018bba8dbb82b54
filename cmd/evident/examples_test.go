package main

import (
	"path/filepath"
	"testing"

	"github.com/evident/evident/examples"
	"github.com/evident/evident/internal/catalog"
	"github.com/evident/evident/internal/reader"
)

// An example that is written out alone must not need the files of another.
func TestEachExampleStandsAlone(t *testing.T) {
	t.Parallel()
	all, err := catalog.List(examples.Files)
	if err != nil || len(all) == 0 {
		t.Fatal(all, err)
	}
	for _, example := range all {
		folder := t.TempDir()
		if err := catalog.Write(examples.Files, example.Files, folder); err != nil {
			t.Fatal(err)
		}
		if example.About == "" {
			t.Errorf("%s opens with no comment or heading to describe it", example.Name)
		}
		for _, file := range example.Files {
			if filepath.Ext(file) != ".hcl" {
				continue
			}
			if _, _, err := reader.Load(filepath.Join(folder, file), reader.Options{}); err != nil {
				t.Errorf("%s: %v", example.Name, err)
			}
		}
	}
}
