# Sets of sets: any family of groups that meet pairwise.
# expect: prove -p meet=true => exit=0 agreed=proved
# expect: prove -p meet=false => exit=1 agreed=violated
sort "Node" {}
param "meet" { type = bool }
param "Groups" { type = set(set(Node)) }
assume "overlap" {
  forall = { g = Groups, h = Groups }
  holds  = !meet || exists([for n in g : contains(h, n)])
}
var "side" {
  type = map(Node, option(bool))
  init = none
}
var "decided" {
  type = set(bool)
  init = []
}
event "Pick" {
  choose = { n = Node, s = bool }
  when   = side[n] == none
  set    = { side[n] = s }
}
event "Decide" {
  choose = { g = Groups, s = bool }
  when   = forall([for n in g : side[n] == s])
  set    = { decided = union(decided, [s]) }
}
invariant "agreed" { holds = !(contains(decided, true) && contains(decided, false)) }
invariant "backed" { holds = forall([for s in decided : exists([for g in Groups : forall([for n in g : side[n] == s])])]) }
