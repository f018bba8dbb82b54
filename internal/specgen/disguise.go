package specgen

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/hashicorp/hcl/v2"
	"github.com/hashicorp/hcl/v2/hclsyntax"

	"github.com/evident/evident/internal/reader"
)

var (
	// word also matches the name of a file, which is so kept whole.
	word        = regexp.MustCompile(`"[^"\n]*\.hcl"|[\pL_][\pL\pN_]*`)
	declaration = regexp.MustCompile(`(?m)^(param|assume|enum|record|var|def|channel|clock|event|invariant|lemma|leads_to|instance|machine) "([\pL_][\pL\pN_]*)"`)
)

// Disguise returns the files of a spec with their declarations renamed and
// reordered, and a function that renames in any other text, such as a flag.
func Disguise(sources map[string]string, seed uint64) (map[string][]byte, func(string) string, error) {
	random, paths := rand.New(rand.NewPCG(seed, 3)), slices.Sorted(maps.Keys(sources))
	reserved, names := reservedWords(), map[string]string{}
	for _, path := range paths {
		for _, match := range declaration.FindAllStringSubmatch(sources[path], -1) {
			if name := match[2]; !slices.Contains(reserved, name) && !strings.HasPrefix(name, "lose_") && !strings.HasPrefix(name, "tick_") {
				names[name] = fmt.Sprintf("%c%s_", 'a'+random.IntN(26), name)
				names["lose_"+name], names["tick_"+name] = "lose_"+names[name], "tick_"+names[name]
			}
		}
	}
	rename := func(text string) string {
		return word.ReplaceAllStringFunc(text, func(old string) string { return cmp.Or(names[old], old) })
	}
	files := map[string][]byte{}
	for _, path := range paths {
		file, faults := hclsyntax.ParseConfig([]byte(sources[path]), path, hcl.InitialPos)
		if faults.HasErrors() {
			return nil, nil, faults
		}
		var parts []string
		body := file.Body.(*hclsyntax.Body)
		for _, name := range slices.Sorted(maps.Keys(body.Attributes)) {
			parts = append(parts, string(body.Attributes[name].Range().SliceBytes(file.Bytes)))
		}
		for _, block := range body.Blocks {
			parts = append(parts, string(block.Range().SliceBytes(file.Bytes)))
		}
		random.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
		files[path] = []byte(rename(strings.Join(parts, "\n") + "\n"))
	}
	return files, rename, nil
}

// reservedWords may be declared, but have another meaning too.
func reservedWords() []string {
	text := "tick lost new ideal timer list set map option int nat bool real in none off weak strong " + strings.Join(reader.Functions(), " ")
	words := regexp.MustCompile(`\b[a-z]{2,}\b`).FindAllString(text, -1)
	for blocks := []string{""}; len(blocks) > 0; blocks = blocks[1:] {
		schema := reader.SchemaOf(blocks[0])
		if words = slices.Concat(words, schema.Attributes(), schema.Blocks); blocks[0] != "do" {
			blocks = append(blocks, schema.Blocks...)
		}
	}
	return words
}
