# Every kind of channel, with timers of two clocks that saturate.
param "reordering" { type = bool }
param "duplicating" { type = bool }
clock "Slow" { drift = 0.25 }
record "Message" {
  n = span(0, 1)
}
channel "link" {
  carries    = Message
  capacity   = 2
  loses      = true
  reorders   = reordering
  duplicates = duplicating
  lifetime   = 2
}
channel "back" {
  carries    = span(0, 1)
  reorders   = true
  duplicates = true
}
var "sent" {
  type = map(nat, timer)
  init = off
}
var "local" {
  type = timer(Slow)
  init = off
}
var "short" {
  type = map(bool, timer(ideal, 1))
  init = off
}
var "next" {
  type = nat
  init = 0
}
machine "Receiver" {
  states = [even, odd]
  transition "zero" {
    from    = even
    to      = odd
    receive = { m = link }
    when    = m.n == 0
    send    = { back = 0 }
  }
  transition "one" {
    from    = odd
    to      = even
    receive = { m = link }
    when    = m.n == 1
    assert  = age(m) < 2
    send    = { back = 1 }
  }
}
event "Send" {
  when = local == off || local >= 2
  set  = { sent[next] = 0, local = 0, next = next + 1, short[next % 2 == 0] = 0 }
  send = { link = { n = next % 2 } }
}
event "Hear" {
  receive = { n = back }
  set     = { sent[n] = off }
}
invariant "young" { holds = forall([for m in link : age(m) <= elapsed(local)]) }
instance "small" {
  within   = next <= 2
  saturate = 3
}
