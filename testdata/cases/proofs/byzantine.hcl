# Bracha's broadcast: two quorums meet outside the faulty nodes, but not if a third of all may be faulty.
# expect: prove -p spare=1 => exit=0 agree=proved
# expect: prove -p spare=0 -p F=1 => exit=1 agree=violated|not_inductive
param "spare" { type = span(0, 1) }
sort "Node" {}
sort "V" {}
param "F" { type = nat }
param "bad" { type = set(Node) }
assume "few" { holds = length(bad) <= F && length(Node) >= 3 * F + spare }
var "echo" {
  type = map(V, set(Node))
  init = []
}
var "ready" {
  type = map(V, set(Node))
  init = []
}
var "out" {
  type = map(Node, option(V))
  init = none
}
def "good" {
  args  = { n = Node }
  value = !contains(bad, n)
}
event "Echo" {
  choose = { n = Node, v = V }
  when   = !good(n) || forall([for w in V : !contains(echo[w], n)])
  set    = { echo[v] = union(echo[v], [n]) }
}
def "echoed" {
  args  = { v = V }
  value = length(echo[v]) >= length(Node) - F
}
event "Ready" {
  choose = { n = Node, v = V }
  when   = !good(n) || echoed(v) || length(ready[v]) > F
  set    = { ready[v] = union(ready[v], [n]) }
}
event "Deliver" {
  choose = { n = Node, v = V }
  when   = good(n) && length(ready[v]) > 2 * F
  set    = { out[n] = v }
}
invariant "once" {
  forall = { n = Node, v = V, w = V }
  holds  = implies(good(n) && contains(echo[v], n) && contains(echo[w], n), v == w)
}
invariant "backed" {
  forall = { n = Node, v = V }
  holds  = implies(good(n) && contains(ready[v], n), echoed(v))
}
invariant "outs" {
  forall = { n = Node }
  holds  = implies(out[n] != none, echoed(out[n]))
}
lemma "agree" {
  forall = { a = Node, b = Node }
  holds  = implies(out[a] != none && out[b] != none, out[a] == out[b])
}
