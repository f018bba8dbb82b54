# A deadlock is reported only if every choice is known to be disabled.
# expect: simulate --runs 20 -p limit=3 -p ends=false => exit=1 deadlock=violated:3
# expect: simulate --runs 20 -p limit=3 -p ends=true => exit=0 deadlock=holds_within_bounds
# expect: simulate --runs 20 -p limit=9 -p ends=false => exit=3 deadlock=unknown
# expect: simulate --runs 20 -p limit=3 --instance cut => exit=0 deadlock=holds_within_bounds
param "limit" { type = nat }
param "ends" { type = bool }
var "n" {
  type = nat
  init = 0
}
event "Step" {
  choose = { k = span(0, 4294967296) }
  when   = [n < limit, n + k < 5 + k]
  set    = { n = n + 1 }
}
terminal = ends
instance "whole" {}
instance "cut" { within = n <= 2 }
