// Package window tests the sliding-window case study in examples/sliding-window.
// It holds what the specs' own "# expect:" lines cannot say: the exact cells that
// each step leaves open, errors planted in the sources, and the bound on δ.
package window
