# The i-protocol with contents in its packets: the nth block that the user sends is the number n.
# expect: prove => exit=0 in_order=proved defined=proved
# expect: explore => exit=0 in_order=holds_within_bounds states=6771
refines = "protocol.hcl"

var "kept" {
  doc  = "The sender's copy of each packet."
  type = map(Seq, nat)
  init = 0
}
var "carried" {
  doc  = "The contents of the last DATA packet put on SR."
  type = nat
  init = 0
}
var "stored" {
  doc  = "The contents of the packets in recbuf."
  type = map(Seq, nat)
  init = 0
}
var "output" {
  doc  = "What the user has been given, from position 1."
  type = map(nat, nat)
  init = 0
}

# The unbounded counts that sendseq - 1, rack, recseq and lack stand for.
var "sent" {
  type = nat
  init = 0
}
var "acked" {
  type = nat
  init = 0
}
var "delivered" {
  type = nat
  init = 0
}
var "reported" {
  type = nat
  init = 0
}

refine "Send" { set = { sent = sent + 1, kept[sendseq] = sent + 1, carried = sent + 1 } }
refine "Resend" { set = { carried = kept[resend] } }
refine "ReadReply" { set = { acked = recent(p.ack) ? acked + gap(rack, p.ack) : acked } }
refine "SendAck" { set = { reported = delivered } }
refine "SendNak" { set = { reported = delivered } }
refine "ReadData" {
  let = { blocks = delivers ? run : 0, last = recseq }
  set = { stored[p.seq] = awaited(p.seq) ? carried : stored[p.seq] }
  do {
    for = { n = span(delivered + 1, delivered + blocks) }
    set = { output[n] = stored[(last + n - delivered) % (2 * W)] }
  }
  do { set = { delivered = delivered + blocks } }
}

invariant "in_order" {
  doc    = "The user is given the blocks that were sent, each once and in order."
  forall = { n = span(1, delivered) }
  holds  = [output[n] == n, n <= sent]
}

def "outstanding" {
  args  = { n = Seq }
  value = 1 <= gap(rack, n) && gap(rack, n) <= sent - acked
}

invariant "counts" {
  holds = [acked <= reported, reported <= delivered, delivered <= sent, sent <= acked + W]
}
invariant "residues" {
  holds = [
    sendseq == (sent + 1) % (2 * W),
    rack == acked % (2 * W),
    recseq == delivered % (2 * W),
    lack == reported % (2 * W),
  ]
}
invariant "copies" {
  forall = { n = Seq }
  holds  = implies(outstanding(n), kept[n] == acked + gap(rack, n))
}
invariant "resends" {
  holds = implies(resend != none, outstanding(resend))
}
invariant "data" {
  forall = { p = SR }
  holds  = implies(p.kind == DATA, p.seq == carried % (2 * W) && sent - W < carried && carried <= sent)
}
invariant "buffered" {
  forall = { n = recbuf }
  holds  = [stored[n] % (2 * W) == n, delivered < stored[n], stored[n] <= sent]
}
invariant "naks" { holds = !contains(naks_due, recseq) }
invariant "replies" {
  forall = { p = RS }
  holds  = [p.ack == lack, implies(p.kind == NAK, p.seq != lack)]
}

instance "wraps" {
  doc    = "Enough blocks for the sequence numbers to wrap."
  values = { W = 2, Corrupts = true, Fixed = true, Hasty = true }
  within = sent <= 4 * W
}
