# Go-back-N with channels, records, a list and a timer. Frames keep their order, acknowledgements do not,
# and both are lost or grow old.
# expect: explore => exit=0 states=924
param "N" { type = int }
param "W" { type = nat }
param "Capacity" { type = nat }
param "Lifetime" { type = nat }
param "Patience" { type = nat }

record "Frame" {
  number  = span(0, N - 1)
  payload = span(0, 1)
}
record "Ack" { next = span(0, N - 1) }

channel "frames" {
  carries  = Frame
  capacity = Capacity
  loses    = true
  lifetime = Lifetime
}
channel "acks" {
  carries  = Ack
  capacity = Capacity
  loses    = true
  reorders = true
  lifetime = Lifetime
}

var "unacked" {
  type = list(span(0, 1))
  init = []
}
var "base" {
  type = span(0, N - 1)
  init = 0
}
var "sent" {
  type = span(0, W)
  init = 0
}
var "waiting" {
  type = timer(ideal, Patience)
  init = off
}
var "expected" {
  type = span(0, N - 1)
  init = 0
}

event "Accept" {
  choose = { payload = span(0, 1) }
  when   = length(unacked) < W
  set    = { unacked = concat(unacked, [payload]) }
}
event "Send" {
  when = sent < length(unacked)
  set  = { sent = sent + 1, waiting = 0 }
  send = { frames = { number = (base + sent) % N, payload = unacked[sent] } }
}
event "GoBack" {
  when = [waiting == off, sent > 0]
  set  = { sent = 0 }
}
event "Receive" {
  receive = { frame = frames }
  let     = { next = frame.number == expected ? (expected + 1) % N : expected }
  set     = { expected = next }
  send    = { acks = { next = next } }
}
event "Slide" {
  receive = { ack = acks }
  let     = { k = (ack.next - base) % N }
  do {
    if = k <= length(unacked)
    set = {
      unacked = [for i, payload in unacked : payload if i >= k]
      base    = ack.next
      sent    = max(sent - k, 0)
    }
  }
}

invariant "in_window" { holds = sent <= length(unacked) }

instance "default" {
  values = { N = 3, W = 1, Capacity = 2, Lifetime = 1, Patience = 1 }
}
