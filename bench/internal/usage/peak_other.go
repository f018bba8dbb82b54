//go:build !unix

package usage

import (
	"math"
	"os"
)

// Peak is the greatest resident size of a process or any of its children, in bytes; NaN if unknown.
func Peak(*os.ProcessState) float64 { return math.NaN() }
