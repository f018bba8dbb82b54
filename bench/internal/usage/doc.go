// Package usage reads what a finished process used, for the benchmarks.
package usage
