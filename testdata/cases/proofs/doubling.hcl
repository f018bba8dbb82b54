# Each turn of the loop doubles the ways in which a set may have been made. The encoder must give up, and not hang.
# expect: prove --effort 1s --depth 0 => exit=1|3
sort "Node" {}
param "leader" { type = Node }
var "flags" { type = map(span(1, 40), bool) }
channel "wire" { carries = set(Node) }
event "Repeat" {
  do {
    for  = { j = span(1, 40) }
    if   = flags[j]
    send = { wire = length(wire) > 0 ? wire[0] : [leader] }
  }
}
invariant "led" { holds = forall([for m in wire : contains(m, leader)]) && length(wire) < 50 }
