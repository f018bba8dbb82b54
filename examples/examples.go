// Package examples holds the example specs, so that an installed evident can write them out.
package examples

import "embed"

// Files is this folder.
//
//go:embed *
var Files embed.FS
