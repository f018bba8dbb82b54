package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"regexp"

	"github.com/spf13/cobra"

	"github.com/evident/evident/internal/prover"
	"github.com/evident/evident/result"
)

func (a *app) vcCommand() *cobra.Command {
	var dir string
	var native bool
	cmd := &cobra.Command{
		Use:   "vc FILE -o DIR",
		Short: "Write each obligation as an SMT-LIB 2 file",
		Long: `vc writes a self-contained script for each obligation, which is met if a solver
answers "unsat". Any other answer shows nothing. The scripts replace those that
vc wrote to the folder before; other files are left alone.`,
		Example: "  evident vc spec.hcl -o conditions && z3 conditions/001-*.smt2",
		Args:    oneFile,
	}
	a.specFlags(cmd)
	cmd.Flags().StringVarP(&dir, "output", "o", "", "write the files into the folder `DIR`")
	cmd.Flags().BoolVar(&native, "native", false, "leave remainders and products to the solver's own arithmetic")
	return a.perform(cmd, func(_ context.Context, args []string) (*result.Result, error) {
		if dir == "" {
			return nil, badInput("name a folder for the files: %s", cmd.UseLine())
		}
		spec, setting, err := a.load(args[0], noInstance)
		if err != nil {
			return nil, err
		}
		conditions, err := prover.Conditions(spec, setting, native)
		if err != nil {
			return nil, err
		}
		if err := writeConditions(dir, conditions); err != nil {
			return nil, badInput("cannot write the obligations: %v; choose another folder with -o", err)
		}
		fmt.Fprintf(a.text(), "Wrote %d obligations to %s.\n", len(conditions), dir)
		return nil, nil
	})
}

var (
	conditionName = regexp.MustCompile(`^\d+-.*\.smt2$`)
	unsafeInName  = regexp.MustCompile(`[^A-Za-z0-9_.]+`)
)

func writeConditions(dir string, conditions []prover.Condition) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	if err := removeConditions(dir); err != nil {
		return err
	}
	digits := max(3, len(fmt.Sprint(len(conditions))))
	for i, condition := range conditions {
		name := fmt.Sprintf("%0*d", digits, i+1)
		for _, part := range []string{condition.Event, condition.Claim} {
			if part != "" {
				name += fmt.Sprintf("-%.60s", unsafeInName.ReplaceAllString(part, "_"))
			}
		}
		file, err := os.OpenFile(filepath.Join(dir, name+".smt2"), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return err
		}
		_, err = file.WriteString(condition.Text)
		if closeErr := file.Close(); err != nil || closeErr != nil {
			return fmt.Errorf("%s is incomplete: %w", file.Name(), cmp.Or(err, closeErr))
		}
	}
	return nil
}

// removeConditions clears an earlier run's files, which could pass for obligations of this spec.
func removeConditions(dir string) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		path := filepath.Join(dir, entry.Name())
		if !entry.Type().IsRegular() || !conditionName.MatchString(entry.Name()) {
			continue
		}
		if text, _ := os.ReadFile(path); bytes.HasPrefix(text, []byte(prover.ConditionHeading)) {
			if err := os.Remove(path); err != nil {
				return err
			}
		}
	}
	return nil
}
