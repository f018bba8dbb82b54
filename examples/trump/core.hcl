# Toomey's TRUMP, with a sender that may repeat its packets in any order. protocol.hcl adds his order.
# Line numbers are those of his listing.
# expect: explore => exit=0 acked_was_received=holds states=16189
param "Packets" { type = int }
param "Bitmap" {
  doc  = "How many packets a selective acknowledgement covers (SELACKSIZE)."
  type = int
}
param "Capacity" {
  doc  = "How many packets a link holds."
  type = int
}
assume "sizes" { holds = [Packets >= 1, Bitmap >= 1, Capacity >= 1] }

# Toomey's switches.
param "Lose" { type = bool }
param "Reord" { type = bool }
param "Selack" { type = bool }
param "RecvErrs" { type = bool }
param "Implicit" { type = bool }

# The three repairs. All are false in the listing.
param "ClearBitmap" {
  doc  = "The receiver clears its bitmap whenever it sends it."
  type = bool
}
param "HeedError" {
  doc  = "An error reply ends the sender's teardown."
  type = bool
}
param "RepeatSyn" {
  doc  = "Packet 0 of an implicit connection is always a datasyn, which a connected receiver takes as data."
  type = bool
}

def "Seq" { value = span(0, Packets - 1) }
def "Bits" { value = set(span(0, Bitmap - 1)) }

# A sack is the answer to a setup. A sack with its error flag set is written `error` here.
enum "Kind" { values = [setup, datasyn, data, teardown, sack, error, ack] }
record "Request" {
  kind     = Kind
  seq      = Seq
  explicit = bool # in a datasyn: the sender wants an explicit teardown
}
record "Reply" {
  kind     = Kind
  base     = Seq # in an ack, bit i stands for packet base + i, up to top
  top      = Seq
  bits     = Bits
  explicit = bool # in an ack: the receiver expects an explicit teardown
}
def "request" {
  args  = { kind = Kind }
  value = { kind = kind, seq = 0, explicit = false }
}
def "reply" {
  args  = { kind = Kind }
  value = { kind = kind, base = 0, top = 0, bits = [], explicit = false }
}
def "confirmed" {
  args  = { r = Reply }
  value = [for n in span(r.base, r.top) : n if n - r.base < Bitmap && contains(r.bits, n - r.base)]
}

channel "requests" {
  carries  = Request
  capacity = Capacity
  loses    = Lose
  reorders = Reord
}
channel "replies" {
  carries  = Reply
  capacity = Capacity
  loses    = Lose
  reorders = Reord
}

# The sender.
var "implicit" {
  doc  = "The sender opened with a datasyn."
  type = bool
  init = false
}
var "will_tear_down" {
  type = bool
  init = false
}
var "notsent" {
  doc  = "The lowest packet that has never been sent."
  type = span(0, Packets)
  init = 0
}
var "acked" {
  type = set(Seq)
  init = []
}
def "all_acked" { value = forall([for n in Seq : contains(acked, n)]) }
def "data_packet" {
  args = { n = Seq }
  value = (
    RepeatSyn && implicit && n == 0 ?
    { kind = datasyn, seq = 0, explicit = will_tear_down } :
    { kind = data, seq = n, explicit = false }
  )
}

machine "sender" {
  states = [starting, connecting, sending, closing, finished, aborted]

  transition "open" {
    from = starting
    to   = connecting
    set  = { will_tear_down = true }
  }
  transition "open_implicitly" {
    from   = starting
    to     = sending
    choose = { explicit = bool }
    when   = Implicit
    send   = { requests = { kind = datasyn, seq = 0, explicit = explicit } }
    set    = { implicit = true, will_tear_down = explicit, notsent = 1 }
  }
  transition "send_setup" {
    from = connecting
    to   = connecting
    send = { requests = request(setup) }
  }
  transition "connect" {
    from    = connecting
    to      = sending
    receive = { r = replies }
    when    = r.kind == sack
  }
  transition "abort" {
    from    = [connecting, sending]
    to      = aborted
    receive = { r = replies }
    when    = r.kind == error
  }
  transition "send_data" {
    from   = sending
    to     = sending
    choose = { n = span(0, min(notsent, Packets - 1)) }
    when   = !contains(acked, n)
    send   = { requests = data_packet(n) }
    set    = { notsent = max(notsent, n + 1) }
  }
  transition "take_ack" {
    from    = sending
    to      = sending
    receive = { r = replies }
    when    = r.kind == ack
    assert = [
      r.base <= r.top && r.top < r.base + Bitmap, # lines 191 and 192
      r.top < notsent,                            # line 223
      implies(will_tear_down, r.explicit),        # line 207
    ]
    set = {
      acked          = union(acked, confirmed(r))
      will_tear_down = will_tear_down || (r.base == 0 && r.explicit)
    }
  }
  transition "finish" {
    from = sending
    to   = finished
    when = [all_acked, !will_tear_down]
  }
  transition "close" {
    from = sending
    to   = closing
    when = [all_acked, will_tear_down]
  }
  transition "send_teardown" {
    from = closing
    to   = closing
    send = { requests = request(teardown) }
  }
  transition "closed" {
    from    = closing
    to      = finished
    receive = { r = replies }
    when    = ends_teardown(r)
  }
}
def "ends_teardown" {
  args  = { r = Reply }
  value = r.kind == teardown || (HeedError && r.kind == error)
}
def "stopped" { value = sender == finished || sender == aborted }
event "sender_ignores" {
  entity  = sender
  receive = { r = replies }
  when    = stopped || (sender == sending && r.kind == sack) || (sender == closing && !ends_teardown(r))
}

# The receiver.
var "received" {
  type = set(Seq)
  init = []
}
var "expects_teardown" {
  type = bool
  init = false
}
var "pending" {
  doc  = "The packets that the acknowledgement in the making starts and ends with."
  type = option(Range)
  init = none
}
var "bitmap" {
  type = Bits
  init = []
}
record "Range" {
  base = Seq
  top  = Seq
}
def "pending_ack" {
  value = { kind = ack, base = pending.base, top = pending.top, bits = bitmap, explicit = expects_teardown }
}
def "carries_data" {
  args  = { q = Request }
  value = q.kind == data || (RepeatSyn && q.kind == datasyn)
}

machine "receiver" {
  states = [listening, connected, released, failed]

  transition "accept" {
    from    = [listening, connected]
    to      = connected
    receive = { q = requests }
    when    = q.kind == setup
    send    = { replies = reply(sack) }
    set     = { expects_teardown = true }
  }
  transition "take_data" {
    from    = [listening, connected]
    to      = connected
    receive = { q = requests }
    # When it connects, it may insist on an explicit teardown that the sender did not ask for.
    choose = { insists = receiver == listening && !q.explicit ? [false, true] : [false] }
    when   = receiver == listening ? q.kind == datasyn : carries_data(q)
    set = {
      received         = union(received, [q.seq])
      expects_teardown = receiver == listening ? q.explicit || insists : expects_teardown
    }
    do { # A packet that does not fit pushes the acknowledgement out (lines 488 to 497).
      if   = pending != none && (q.seq < pending.base || q.seq >= pending.base + Bitmap)
      send = { replies = pending_ack }
      set  = { pending = none, bitmap = ClearBitmap ? [] : bitmap }
    }
    do {
      let = {
        base      = pending == none ? q.seq : pending.base
        top       = pending == none ? q.seq : max(q.seq, pending.top)
        duplicate = pending != none && contains(bitmap, q.seq - base)
      }
      set = { pending = { base = base, top = top }, bitmap = union(bitmap, [q.seq - base]) }
      do { # So does a duplicate (lines 519 to 523).
        if   = duplicate || !Selack
        send = { replies = pending_ack }
        set  = { pending = none, bitmap = ClearBitmap ? [] : bitmap }
      }
    }
  }
  transition "release" {
    from    = [connected, released]
    to      = released
    receive = { q = requests }
    when    = q.kind == teardown
    assert  = expects_teardown # line 528
    send    = { replies = reply(teardown) }
  }
  transition "refuse" {
    from    = [listening, connected]
    to      = failed
    receive = { q = requests }
    when    = [RecvErrs, q.kind == setup || (receiver == connected && carries_data(q))]
    send    = { replies = reply(error) }
  }
  transition "repeat_error" {
    from    = failed
    to      = failed
    receive = { q = requests }
    send    = { replies = reply(error) }
  }
}
event "receiver_ignores" {
  entity  = receiver
  receive = { q = requests }
  when = (
    (receiver == listening && q.kind != setup && q.kind != datasyn) ||
    (receiver == connected && q.kind == datasyn && !RepeatSyn) ||
    (receiver == released && q.kind != teardown)
  )
}

terminal = stopped

invariant "acked_was_received" {
  doc   = "What the sender takes as acknowledged has arrived."
  holds = subset(acked, received)
}
invariant "complete" {
  doc    = "A sender that ends normally has had every packet arrive."
  forall = { n = Seq }
  holds  = implies(sender == closing || sender == finished, contains(received, n))
}
invariant "expected_replies" {
  doc    = "The assertions at lines 155 and 285."
  forall = { r = replies }
  holds = [
    implies(sender == starting || sender == connecting, r.kind == sack || r.kind == error),
    implies(sender == sending, r.kind == sack || r.kind == error || r.kind == ack),
  ]
}

instance "repaired" {
  values = {
    Packets     = 2
    Bitmap      = 8
    Capacity    = 2
    Lose        = true
    Reord       = true
    Selack      = true
    RecvErrs    = true
    Implicit    = true
    ClearBitmap = true
    HeedError   = true
    RepeatSyn   = true
  }
}
instance "printed" {
  values = {
    Packets     = 2
    Bitmap      = 8
    Capacity    = 2
    Lose        = true
    Reord       = true
    Selack      = true
    RecvErrs    = true
    Implicit    = true
    ClearBitmap = false
    HeedError   = false
    RepeatSyn   = false
  }
}
