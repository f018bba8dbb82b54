# Lists: a queue of rising tickets, from which any one may withdraw.
# expect: prove -p rise=1 => exit=0 rising=proved Serve.assert=proved
# expect: prove -p rise=0 => exit=1 rising=violated:2
param "rise" { type = nat }
var "next" {
  type = nat
  init = 1
}
var "served" {
  type = nat
  init = 0
}
var "queue" {
  type = list(nat)
  init = []
}
event "Take" { set = { queue = concat(queue, [next]), next = next + rise } }
event "Serve" {
  when   = queue != []
  assert = head(queue) > served
  set    = { served = head(queue), queue = tail(queue) }
}
event "Withdraw" {
  choose = { gone = queue }
  set    = { queue = [for t in queue : t if t != gone] }
}
invariant "rising" {
  holds = forall([for i, t in queue : forall([for j, u in queue : implies(i < j, t < u)])])
}
invariant "between" { holds = [served < next, forall([for t in queue : served < t && t < next])] }
