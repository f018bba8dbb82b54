# The alternating bit, on links that reorder: a copy of an old frame passes for a new one.
record "Frame" {
  bit   = span(0, 1)
  block = nat
}

channel "data" {
  carries    = Frame
  capacity   = 2
  loses      = true
  duplicates = true
  reorders   = true
}

channel "ack" {
  carries  = span(0, 1)
  capacity = 2
  loses    = true
}

var "next" {
  type = nat
  init = 0
}

var "delivered" {
  type = list(nat)
  init = []
}

event "Send" { send = { data = { bit = next % 2, block = next } } }

event "Deliver" {
  receive = { f = data }
  do {
    if   = f.bit == length(delivered) % 2
    set  = { delivered = concat(delivered, [f.block]) }
    send = { ack = f.bit }
  }
}

event "Advance" {
  receive = { bit = ack }
  when    = bit == next % 2
  set     = { next = next + 1 }
}

invariant "in_order" { holds = forall([for i, block in delivered : block == i]) }

instance "small" { within = next <= 2 && length(delivered) <= 3 }
