# Variables with no `init` are drawn, however large their types, and `initially` is kept.
# expect: simulate --runs 200 --steps 5 => exit=1 tied=holds_within_bounds full=violated:0 defined=holds_within_bounds
sort "Node" {}
var "x" { type = span(0, 1000000000000000000000000) }
var "y" { type = int }
var "load" { type = map(Node, span(0, 1000000)) }
var "up" { type = set(Node) }
var "log" { type = list(option(nat)) }
initially "tie" { holds = [x > 5000000000, y == x + 17] }
event "Idle" {}
invariant "tied" { holds = y - x == 17 && x > 5000000000 }
invariant "full" { holds = forall([for n in up : load[n] < 1000000]) }
instance "many" { values = { Node = 500 } }
