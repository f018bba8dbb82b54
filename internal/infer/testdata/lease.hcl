# A server takes a lease back once it must have run out.
param "T" { type = nat }
param "D" { type = nat }
channel "grant" {
  carries  = bool
  loses    = true
  lifetime = D
}
machine "Server" {
  states = [free, lent]
  transition "lend" {
    from = free
    to   = lent
    set  = { since = 0 }
    send = { grant = true }
  }
  transition "expire" {
    from = lent
    to   = free
    when = since > T + D
  }
}
var "since" {
  type = timer
  init = off
}
var "lease" {
  type = timer(ideal, T)
  init = off
}
event "Take" {
  receive = { m = grant }
  set     = { lease = 0 }
}
invariant "safe" { holds = implies(lease != off, Server == lent) }
