# Credits go round through two channels, and none is ever made.
param "Total" { type = nat }
channel "out" { carries = bool }
channel "back" { carries = bool }
var "credit" {
  type = nat
  init = Total
}
var "held" {
  type = nat
  init = 0
}
event "Send" {
  when = credit > 0
  set  = { credit = credit - 1 }
  send = { out = true }
}
event "Get" {
  receive = { m = out }
  set     = { held = held + 1 }
}
event "Free" {
  when = held > 0
  set  = { held = held - 1 }
  send = { back = true }
}
event "Credit" {
  receive = { m = back }
  set     = { credit = credit + 1 }
}
invariant "room" { holds = held <= Total }
