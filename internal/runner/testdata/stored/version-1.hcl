# version-1.ckpt was written for this very text, with --max-states 120. Change neither.
enum "Phase" { values = [open, closed] }
record "Ack" {
  even = bool
  slot = span(0, 2)
}
channel "wire" {
  carries  = option(int)
  capacity = 2
  loses    = true
}
channel "back" {
  carries  = Ack
  capacity = 2
  reorders = true
  lifetime = 1
}
var "phase" {
  type = Phase
  init = open
}
var "x" {
  type = int
  init = 0
}
var "seen" {
  type = map(nat, bool)
  init = false
}
var "acked" {
  type = set(span(0, 2))
  init = []
}
event "Send" {
  when = x > -4
  set  = { x = x - 1 }
  send = { wire = x }
}
event "Take" {
  receive = { m = wire }
  set     = { seen[-m] = true }
  send    = { back = { even = m % 2 == 0, slot = m % 3 } }
}
event "Hear" {
  receive = { a = back }
  set     = { acked = union(acked, [a.slot]), phase = a.even ? closed : phase }
}
invariant "early" { holds = !seen[0] }
invariant "late" { holds = length(acked) < 3 }
