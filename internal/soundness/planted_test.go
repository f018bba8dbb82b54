package soundness

import (
	"bytes"
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

var planted = flag.Bool("planted", false, "plant each fault of testdata/planted.txt, and see if the generated specs show it")

// switches joins each package that is patched, so that one build serves every fault.
const switches = `package %s

import "os"

var plantedFault = os.Getenv("PLANTED_FAULT")

func either[T any](first bool, a, b T) T {
	if first {
		return a
	}
	return b
}
`

// plant returns the contents of the files that the faults change or add, by absolute path.
func plant(t *testing.T, faults []txtar.File) map[string]string {
	t.Helper()
	files := map[string]string{}
	for _, fault := range faults {
		name, _, _ := strings.Cut(fault.Name, ":")
		path, err := filepath.Abs(filepath.Join("..", name))
		must(t, err)
		if files[path] == "" {
			source, err := os.ReadFile(path)
			must(t, err)
			files[path], files[filepath.Join(filepath.Dir(path), "planted.go")] = string(source), fmt.Sprintf(switches, filepath.Dir(name))
		}
		old, changed, _ := strings.Cut(strings.TrimSuffix(string(fault.Data), "\n"), "\n=>\n")
		if strings.Count(files[path], old) != 1 {
			t.Fatalf("%s: the code has changed; update the fault", fault.Name)
		}
		files[path] = strings.Replace(files[path], old, strings.ReplaceAll(changed, "PLANTED", fmt.Sprintf("(plantedFault == %q)", fault.Name)), 1)
	}
	return files
}

// buildWith compiles these tests with the files laid over the source, which stays as it is.
func buildWith(t *testing.T, files map[string]string) string {
	t.Helper()
	dir, replaced := t.TempDir(), map[string]string{}
	for path, source := range files {
		replaced[path] = filepath.Join(dir, fmt.Sprint(len(replaced), ".go"))
		must(t, os.WriteFile(replaced[path], []byte(source), 0o600))
	}
	overlay, err := json.Marshal(map[string]any{"Replace": replaced})
	must(t, err)
	overlayPath, binary := filepath.Join(dir, "overlay.json"), filepath.Join(dir, "planted.test")
	must(t, os.WriteFile(overlayPath, overlay, 0o600))
	if output, err := exec.CommandContext(t.Context(), "go", "test", "-c", "-vet=off", "-overlay", overlayPath, "-o", binary).CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return binary
}

func TestPlanted(t *testing.T) {
	if !*planted {
		t.Skip("needs -planted")
	}
	archive, err := txtar.ParseFile("testdata/planted.txt")
	must(t, err)
	binary, report := buildWith(t, plant(t, archive.Files)), regexp.MustCompile(`seed \d+: [^:]+`)
	for _, fault := range archive.Files {
		t.Run(fault.Name, func(t *testing.T) {
			comparison := "-compare=prove" // of the three, the quickest to show such a fault
			if strings.HasPrefix(fault.Name, "encode/") || strings.HasPrefix(fault.Name, "smt/") {
				comparison = "-compare=audit"
			}
			run := func(args ...string) []byte {
				cmd := exec.CommandContext(t.Context(), binary, args...)
				cmd.Env = append(os.Environ(), "PLANTED_FAULT="+fault.Name)
				output, _ := cmd.CombinedOutput()
				return output
			}
			output := run("-test.run=TestGenerated", "-shrink=0", comparison, fmt.Sprint("-from=", *from), fmt.Sprint("-specs=", *specs))
			if caught := report.Find(output); caught != nil {
				t.Logf("caught at %s", caught)
			} else if aimed := regexp.MustCompile(`testdata/\S+\.txtar`).Find(run("-test.run=TestRegressions")); aimed != nil {
				t.Logf("missed by %d generated specs, and caught by %s", *specs, aimed)
			} else {
				t.Errorf("missed by %d specs: %s", *specs, bytes.TrimSpace(output))
			}
		})
	}
}
