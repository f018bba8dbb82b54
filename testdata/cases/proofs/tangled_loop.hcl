# Each turn reads what the last one wrote. The prover says that it cannot follow, unless the length is fixed.
# expect: prove --effort 2s => exit=3 even=unknown
# expect: prove -p N=5 => exit=0 even=proved
param "N" { type = nat }
var "x" {
  type = nat
  init = 2
}
event "Double" {
  do {
    for = { j = span(1, N) }
    set = { x = 2 * x }
  }
}
invariant "even" { holds = x % 2 == 0 }
