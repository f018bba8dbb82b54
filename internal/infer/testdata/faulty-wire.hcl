# A parameter decides whether the channel is a list or a set, and one invariant holds only of the list.
param "faulty" { type = bool }
channel "wire" {
  carries    = nat
  duplicates = faulty
  reorders   = faulty
}
var "sent" {
  type = nat
  init = 0
}
var "got" {
  type = nat
  init = 0
}
event "Send" {
  send = { wire = sent }
  set  = { sent = sent + 1 }
}
event "Receive" {
  receive = { m = wire }
  set     = { got = got + 1 }
  assert  = [m < sent, faulty || got < sent]
}
