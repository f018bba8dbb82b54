# SinkData as printed starts RTimeG[r + j] for j from 1, and so misses the block that has just arrived.
# expect-long: explore => exit=1 B7_printed=violated:3
refines = "../protocol.hcl"

var "Printed" {
  type = map(nat, timer)
  init = off
}
refine "Rec_D" {
  do { set = { Printed[span(r_before + 1, r - 1)] = 0 } }
}

invariant "B7_printed" { holds = forall([for n in span(0, r - 1) : Printed[n] >= 0]) }
