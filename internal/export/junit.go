package export

import (
	"cmp"
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/evident/evident/internal/sequence"
	"github.com/evident/evident/result"
)

type testSuites struct {
	XMLName xml.Name  `xml:"testsuites"`
	Suite   testSuite `xml:"testsuite"`
}

type testSuite struct {
	Name     string     `xml:"name,attr"`
	Tests    int        `xml:"tests,attr"`
	Failures int        `xml:"failures,attr"`
	Errors   int        `xml:"errors,attr"`
	Skipped  int        `xml:"skipped,attr"`
	Time     string     `xml:"time,attr"`
	Cases    []testCase `xml:"testcase"`
}

type testCase struct {
	Name    string   `xml:"name,attr"`
	Class   string   `xml:"classname,attr"`
	File    string   `xml:"file,attr,omitempty"`
	Line    int      `xml:"line,attr,omitempty"`
	Failure *outcome `xml:"failure"`
	Error   *outcome `xml:"error"`
	Skipped *outcome `xml:"skipped"`
	Output  string   `xml:"system-out,omitempty"`
}

type outcome struct {
	Type    result.Status `xml:"type,attr"`
	Message string        `xml:"message,attr"`
	Text    string        `xml:",chardata"`
}

// JUnit writes found as a suite with a test for each claim, or for each row of
// a bound search. The suite is green only if the verdict stands.
func JUnit(found *result.Result) ([]byte, error) {
	suite := testSuite{Name: strings.TrimSpace("evident " + found.Command + " " + found.File), Time: fmt.Sprintf("%.3f", seconds(found))}
	class := cmp.Or(found.File, "evident")
	for _, claim := range slices.Concat(found.Claims, boundTests(found.Bound)) {
		suite.add(class, claim, account(claim))
	}
	if found.Verdict == result.Failed || !found.Verdict.Stands() && suite.Failures+suite.Errors == 0 {
		verdict := result.Claim{Name: "verdict", Status: result.Worse(found.Verdict, result.Unknown)}
		suite.add(class, verdict, (&result.InputError{Diagnostics: found.Diagnostics}).Error())
	}
	text, err := xml.MarshalIndent(testSuites{Suite: suite}, "", "  ")
	return slices.Concat([]byte(xml.Header), text, []byte("\n")), err
}

func (s *testSuite) add(class string, claim result.Claim, details string) {
	test := testCase{Name: claim.Name, Class: class}
	if claim.Source != nil {
		test.File, test.Line = claim.Source.File, claim.Source.Line
	}
	ending := &outcome{Type: claim.Status, Message: words(claim.Status), Text: details}
	if claim.Reason != "" {
		ending.Message += ": " + claim.Reason
	}
	switch {
	case claim.Status.Stands():
		test.Output = ending.Message
	case claim.Status == result.NotChecked:
		test.Skipped = ending
		s.Skipped++
	case claim.Status.Refuted():
		test.Failure = ending
		s.Failures++
	default:
		test.Error = ending
		s.Errors++
	}
	s.Tests++
	s.Cases = append(s.Cases, test)
}

func seconds(found *result.Result) float64 {
	switch {
	case found.Proof != nil:
		return found.Proof.Seconds
	case found.Search != nil:
		return found.Search.Seconds
	}
	return 0
}

func boundTests(bound *result.Bound) []result.Claim {
	if bound == nil {
		return nil
	}
	var tests []result.Claim
	for _, row := range bound.Rows {
		test := result.Claim{Name: "bound on " + bound.Parameter, Status: row.Status, Reason: strings.Join(row.Notes, " ")}
		for _, at := range row.At {
			test.Name += fmt.Sprintf(" %s=%v", at.Name, at.Value)
		}
		if row.Value != nil {
			test.Reason = strings.TrimSpace(fmt.Sprintf("%s = %s. %s", bound.Parameter, row.Value, test.Reason))
		}
		tests = append(tests, test)
	}
	return tests
}

// account tells the evidence against a claim in plain text.
func account(claim result.Claim) string {
	var text strings.Builder
	field := func(name, content string) {
		if content != "" {
			fmt.Fprintf(&text, "%s: %s\n", name, content)
		}
	}
	field("leans on", strings.Join(claim.LeansOn, ", "))
	field("given", sequence.Spell(claim.Given))
	for i, step := range claim.Trace {
		fmt.Fprintf(&text, "%d. %s\n", i, sequence.Row{Step: step}.Label())
		if i == 0 {
			fmt.Fprintf(&text, "     %s\n", sequence.Spell(step.State))
		}
		for _, change := range step.Changes {
			fmt.Fprintf(&text, "     %s = %s\n", change.Place, change.To)
		}
	}
	if claim.Loop != nil {
		field("for ever", fmt.Sprintf("back to the state after step %d", *claim.Loop))
	}
	if broke := claim.Broke; broke != nil {
		field(fmt.Sprintf("%s:%d:%d", broke.File, broke.Line, broke.Column), broke.Text)
	}
	field("for", sequence.Spell(claim.Witness))
	field("fault", claim.Fault)
	return text.String()
}
