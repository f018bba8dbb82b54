# The alternating bit protocol (Bartlett, Scantlebury and Wilkinson, 1969), over links of any capacity
# that lose and duplicate but keep order. The blocks sent are 0, 1, 2 and so on.
# expect: prove => exit=0 in_order=proved
# expect: explore => exit=0 in_order=holds_within_bounds states=111
param "Capacity" { type = nat }
assume "room" { holds = Capacity >= 1 }

record "Message" {
  bit   = span(0, 1)
  block = nat # in an acknowledgement this is auxiliary: the sender reads only the bit
}
channel "frames" {
  carries    = Message
  capacity   = Capacity
  loses      = true
  duplicates = true
}
channel "acks" {
  carries    = Message
  capacity   = Capacity
  loses      = true
  duplicates = true
}

var "acked" {
  type = nat
  init = 0
}
var "delivered" {
  type = list(nat)
  init = []
}

event "Send" { send = { frames = { bit = acked % 2, block = acked } } }
event "Receive" {
  receive = { m = frames }
  send    = { acks = m }
  do {
    if  = m.bit == length(delivered) % 2
    set = { delivered = concat(delivered, [m.block]) }
  }
}
event "Advance" {
  receive = { m = acks }
  do {
    if  = m.bit == acked % 2
    set = { acked = acked + 1 }
  }
}

invariant "in_order" {
  doc   = "Each block is delivered once, in order."
  holds = forall([for i, block in delivered : block == i])
}

invariant "one_ahead" { holds = [acked <= length(delivered), length(delivered) <= acked + 1] }
invariant "frames_are_recent" {
  forall = { m = frames }
  holds  = [m.bit == m.block % 2, length(delivered) - 1 <= m.block, m.block <= acked]
}
invariant "acks_are_recent" {
  forall = { m = acks }
  holds  = [m.bit == m.block % 2, acked - 1 <= m.block, m.block < length(delivered)]
}
invariant "frames_ascend" {
  holds = forall([for i, m in frames : forall([for j, n in frames : implies(i < j, m.block <= n.block)])])
}
invariant "acks_ascend" {
  holds = forall([for i, m in acks : forall([for j, n in acks : implies(i < j, m.block <= n.block)])])
}

instance "small" {
  values = { Capacity = 2 }
  within = acked <= 3
}
