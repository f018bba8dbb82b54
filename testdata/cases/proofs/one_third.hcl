# The one-third rule: a value that two thirds hold is the commonest among any two thirds.
# expect: prove -p thirds=2 => exit=0 locked=proved
# expect: prove -p thirds=1 => exit=1 locked=violated|not_inductive
param "thirds" { type = span(1, 2) }
sort "Node" {}
sort "V" {}
var "x" { type = map(Node, V) }
var "decided" {
  type = option(V)
  init = none
}
def "held" {
  args  = { v = V }
  value = count([for n in Node : x[n] == v])
}
event "Decide" {
  choose = { v = V }
  when   = 3 * held(v) > 2 * length(Node)
  assert = decided == none || decided == v
  set    = { decided = v }
}
event "Adopt" {
  choose = { n = Node, heard = set(Node), v = V }
  when = [
    3 * length(heard) > thirds * length(Node),
    forall([for w in V : count([for m in heard : x[m] == w]) <= count([for m in heard : x[m] == v])]),
  ]
  set = { x[n] = v }
}
invariant "locked" { holds = implies(decided != none, 3 * held(decided) > 2 * length(Node)) }
