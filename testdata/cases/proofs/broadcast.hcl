# A loop over a sort of any size sends one message to each node.
# expect: prove -p skip=false => exit=0 everyone=proved only_sent=proved
# expect: prove -p skip=true => exit=1 everyone=violated:1
param "skip" { type = bool }
sort "Node" {}
param "leader" { type = Node }
record "Call" { to = Node }
channel "net" {
  carries  = Call
  reorders = true
}
var "called" {
  type = bool
  init = false
}
var "heard" {
  type = set(Node)
  init = []
}
event "Broadcast" {
  when = !called
  set  = { called = true }
  do {
    for  = { n = Node }
    if   = !skip || n != leader
    send = { net = { to = n } }
  }
}
event "Hear" {
  receive = { m = net }
  set     = { heard = union(heard, [m.to]) }
}
invariant "everyone" {
  forall = { n = Node }
  holds  = implies(called, contains(heard, n) || contains(net, { to = n }))
}
invariant "only_sent" { holds = implies(!called, heard == [] && length(net) == 0) }
