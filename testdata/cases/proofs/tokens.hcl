# Counts and sums over a sort of any size.
# expect: prove -p leak=0 => exit=0 conserved=proved counted=proved
# expect: prove -p leak=1 => exit=1 conserved=violated:2 counted=proved
sort "Node" {}
param "leak" { type = span(0, 1) }
var "minted" {
  type = nat
  init = 0
}
var "holds" {
  type = map(Node, nat)
  init = 0
}
var "busy" {
  type = map(Node, bool)
  init = false
}
var "workers" {
  type = nat
  init = 0
}
event "Mint" {
  choose = { n = Node }
  set    = { holds[n] = holds[n] + 1, minted = minted + 1 }
}
event "Give" {
  choose = { from = Node, to = Node }
  when   = [from != to, holds[from] > 0]
  set    = { holds[from] = holds[from] - 1, holds[to] = holds[to] + 1 - leak }
}
event "Start" {
  choose = { n = Node }
  when   = !busy[n]
  set    = { busy[n] = true, workers = workers + 1 }
}
event "Stop" {
  choose = { n = Node }
  when   = busy[n]
  set    = { busy[n] = false, workers = workers - 1 }
}
invariant "conserved" { holds = sum([for n in Node : holds[n]]) == minted }
invariant "counted" { holds = count([for n in Node : busy[n]]) == workers }
lemma "bounded" { holds = workers <= length(Node) }
