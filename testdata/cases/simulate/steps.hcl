# Halves make a count only if it starts at 0 and goes up by one at most.
# expect: simulate --runs 20 -p first=1 -p stride=1 => exit=0 implements=holds_within_bounds
# expect: simulate --runs 20 -p first=0 -p stride=3 => exit=1 implements=violated:2
# expect: simulate --runs 20 -p first=2 -p stride=1 => exit=1 implements=violated:0
# expect: simulate --runs 20 -p first=-1 -p stride=1 => exit=1 defined=violated:0
param "first" { type = int }
param "stride" { type = nat }
var "halves" {
  type = nat
  init = first
}
event "Add" { set = { halves = halves + stride } }
implements "service.hcl" { map = { count = halves / 2 } }
