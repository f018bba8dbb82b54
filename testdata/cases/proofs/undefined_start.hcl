# An initial value outside its type is a violation for those parameters, not an excuse.
# expect: prove => exit=1 defined=violated:0
# expect: prove -p N=3 => exit=0
param "N" { type = nat }
var "x" {
  type = span(0, N)
  init = 2
}
invariant "two" { holds = x == 2 }
