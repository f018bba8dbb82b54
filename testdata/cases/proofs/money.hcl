# A sum over accounts and over the messages in flight, in a channel of either kind.
# expect: prove -p fee=0 -p copies=false => exit=0 conserved=proved
# expect: prove -p fee=1 -p copies=false => exit=1 conserved=violated
# expect: prove -p fee=0 -p copies=true -p reordering=false => exit=1 conserved=violated
param "N" { type = nat }
param "Start" { type = nat }
param "fee" { type = span(0, 1) }
param "copies" { type = bool }
param "reordering" { type = bool }
record "Transfer" {
  to     = span(1, N)
  amount = nat
}
channel "wire" {
  carries    = Transfer
  reorders   = reordering
  duplicates = copies
  lifetime   = 3
}
var "balance" {
  type = map(span(1, N), nat)
  init = Start
}
event "Pay" {
  choose = { from = span(1, N), to = span(1, N), amount = span(1, balance[from]) }
  set    = { balance[from] = balance[from] - amount }
  send   = { wire = { to = to, amount = amount - fee } }
}
event "Credit" {
  receive = { m = wire }
  set     = { balance[m.to] = balance[m.to] + m.amount }
}
invariant "conserved" { holds = sum([for i in span(1, N) : balance[i]]) + sum([for m in wire : m.amount]) == N * Start }
