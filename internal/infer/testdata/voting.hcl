# Each node votes once, and a value is decided by a quorum. The proof needs an `exists`.
sort "Node" {}
sort "Value" {}
sort "Quorum" {}
param "members" { type = map(Quorum, set(Node)) }
assume "meet" {
  forall = { q = Quorum, r = Quorum }
  holds  = exists([for n in members[q] : contains(members[r], n)])
}
record "Vote" {
  node  = Node
  value = Value
}
var "voted" {
  type = set(Node)
  init = []
}
var "votes" {
  type = set(Vote)
  init = []
}
var "decided" {
  type = set(Value)
  init = []
}
event "Cast" {
  choose = { n = Node, v = Value }
  when   = !contains(voted, n)
  set    = { voted = union(voted, [n]), votes = union(votes, [{ node = n, value = v }]) }
}
event "Decide" {
  choose = { q = Quorum, v = Value }
  when   = forall([for n in members[q] : contains(votes, { node = n, value = v })])
  set    = { decided = union(decided, [v]) }
}
invariant "agreement" {
  forall = { v = decided, w = decided }
  holds  = v == w
}
