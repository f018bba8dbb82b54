# The GNU i-protocol in one direction, after Dong, Du, Holzmann and Smolka, at their abstraction level 4.
# expect: explore -p W=1 -p Corrupts=false -p Fixed=false => exit=1 progress=violated:8 deadlock=holds states=126
# expect: explore -p W=1 -p Corrupts=false -p Fixed=true => exit=0 progress=holds deadlock=holds states=186
# expect: explore -p W=1 -p Corrupts=true -p Fixed=false => exit=1 progress=violated:8 deadlock=holds states=126
# expect: explore -p W=1 -p Corrupts=true -p Fixed=true => exit=0 progress=holds deadlock=holds states=186
# expect: explore -p W=2 -p Corrupts=false -p Fixed=false => exit=1 progress=violated:10 deadlock=holds states=816
# expect: explore -p W=2 -p Corrupts=false -p Fixed=true => exit=0 progress=holds deadlock=holds states=1148
# expect: explore -p W=2 -p Corrupts=true -p Fixed=false => exit=1 progress=violated:10 deadlock=holds states=1072
# expect: explore -p W=2 -p Corrupts=true -p Fixed=true => exit=0 progress=holds deadlock=holds states=1452
# expect: explore -p W=3 -p Corrupts=false -p Fixed=false => exit=1 progress=violated:10 deadlock=holds states=3384
# expect: explore -p W=3 -p Corrupts=false -p Fixed=true => exit=0 progress=holds deadlock=holds states=5256
# expect: explore -p W=3 -p Corrupts=true -p Fixed=false => exit=1 progress=violated:10 deadlock=holds states=6570
# expect: explore -p W=3 -p Corrupts=true -p Fixed=true => exit=0 progress=holds deadlock=holds states=9210
# expect: explore -p W=4 -p Corrupts=false -p Fixed=false => exit=1 progress=violated:12 deadlock=holds states=12840
# expect: explore -p W=4 -p Corrupts=false -p Fixed=true => exit=0 progress=holds deadlock=holds states=18504
# expect: explore -p W=4 -p Corrupts=true -p Fixed=false => exit=1 progress=violated:12 deadlock=holds states=34816
# expect: explore -p W=4 -p Corrupts=true -p Fixed=true => exit=0 progress=holds deadlock=holds states=44984
# expect: explore -p W=1 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=316
# expect: explore -p W=2 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=1864
# expect: explore -p W=1 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=316
# expect: explore -p W=2 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=2556
# expect: explore -p W=4 -p Hasty=true => exit=0 progress=holds states=87520
# expect: explore -p Fixed=false -p Hasty=true => exit=1 progress=violated:9
# expect-long: explore -p W=6 -p Hasty=true => exit=0 progress=holds states=1624992
param "W" {
  doc  = "The window size. Sequence numbers are taken modulo 2W."
  type = int
}
param "Corrupts" {
  doc  = "The media may damage packets, as well as drop them."
  type = bool
}
param "Fixed" {
  doc  = "The repair of uucp 1.05."
  type = bool
}
param "Hasty" {
  doc  = "The sender may time out while a reply is on its way."
  type = bool
}
assume "window" { holds = W >= 1 }

def "Seq" { value = span(0, 2 * W - 1) }
enum "Kind" { values = [DATA, ACK, NAK] }
record "Packet" {
  kind = Kind
  seq  = Seq
  ack  = Seq
}

channel "SR" {
  carries  = Packet
  capacity = 1
  loses    = true
}
channel "RS" {
  carries  = Packet
  capacity = 1
  loses    = true
}

event "lose_SR" { progress = true }
event "lose_RS" { progress = true }

def "next" {
  args  = { n = int }
  value = (n + 1) % (2 * W)
}
def "gap" {
  args  = { from = int, to = int }
  value = (to - from) % (2 * W)
}

# The sender. Its active window lies strictly between rack and sendseq.
var "sendseq" {
  type = Seq
  init = 1
}
var "rack" {
  type = Seq
  init = 0
}
var "resend" {
  doc  = "A packet that the sender must repeat before it does anything else."
  type = option(Seq)
  init = none
}

def "window_open" { value = sendseq != rack && gap(rack, sendseq) <= W }
def "recent" {
  doc   = "The paper's test of a number in a reply (Figure 4)."
  args  = { n = Seq }
  value = n != sendseq && gap(rack, n) <= W && gap(n, sendseq) <= W
}

event "Send" {
  entity = sender
  when   = [resend == none, window_open]
  send   = { SR = { kind = DATA, seq = sendseq, ack = 0 } }
  set    = { sendseq = next(sendseq) }
}
event "ReadReply" {
  entity  = sender
  receive = { p = RS }
  when    = resend == none
  set     = { rack = recent(p.ack) ? p.ack : rack }
  do {
    if  = p.kind == NAK && recent(p.seq)
    set = { resend = p.seq }
  }
}
event "SenderTimeout" {
  doc    = "Asks for the first packet of the idle direction, then repeats the oldest of its own."
  entity = sender
  when   = [resend == none, Hasty || (length(RS) == 0 && !replying)]
  send   = { SR = { kind = NAK, seq = 1, ack = 0 } }
  do {
    if  = next(rack) != sendseq
    set = { resend = next(rack) }
  }
  progress = window_open
}
event "Resend" {
  entity = sender
  when   = resend != none
  send   = { SR = { kind = DATA, seq = resend, ack = 0 } }
  set    = { resend = none }
}

# The receiver. It has delivered up to recseq, and acknowledged up to lack.
var "recseq" {
  type = Seq
  init = 0
}
var "lack" {
  type = Seq
  init = 0
}
var "recbuf" {
  doc  = "Packets that came early."
  type = set(Seq)
  init = []
}
var "nakd" {
  doc  = "Packets asked for since the last timeout."
  type = set(Seq)
  init = []
}
var "naks_due" {
  type = set(Seq)
  init = []
}
var "ack_due" {
  type = bool
  init = false
}

def "replying" {
  doc   = "The receiver reads nothing until it has sent what is due."
  value = ack_due || naks_due != []
}
def "awaited" {
  doc   = "In the receiver's window, and neither delivered nor buffered."
  args  = { n = Seq }
  value = gap(lack, recseq) < gap(lack, n) && gap(lack, n) <= W && !contains(recbuf, n)
}
def "run" {
  doc   = "How many packets can be delivered once the next one is here."
  value = first([for k in span(1, W) : k if k == W || !contains(recbuf, next(recseq + k))])
}

event "ReadData" {
  entity  = receiver
  receive = { p = SR }
  when    = [!replying, p.kind == DATA]
  let     = { delivers = awaited(p.seq) && p.seq == next(recseq) }
  do {
    if  = awaited(p.seq) && !delivers
    let = { missing = [for n in Seq : n if awaited(n) && gap(lack, n) < gap(lack, p.seq)] }
    set = {
      recbuf   = union(recbuf, [p.seq])
      naks_due = difference(missing, nakd)
      nakd     = difference(union(nakd, missing), [p.seq])
    }
  }
  do {
    if = delivers
    set = {
      recseq  = (recseq + run) % (2 * W)
      recbuf  = [for n in recbuf : n if gap(recseq, n) > run]
      nakd    = difference(nakd, [p.seq])
      ack_due = gap(lack, recseq) + run >= (W + 1) / 2
    }
  }
  progress = delivers
}
event "ReadCorrupt" {
  doc     = "The data checksum fails. A packet whose header fails is as good as lost."
  entity  = receiver
  receive = { p = SR }
  when    = [Corrupts, !replying, p.kind == DATA]
  do {
    if  = awaited(p.seq) && !contains(nakd, p.seq)
    set = { naks_due = [p.seq], nakd = union(nakd, [p.seq]) }
  }
  progress = true
}
event "ReadNak" {
  doc     = "The receiver has sent no data, so version 1.04 ignores this."
  entity  = receiver
  receive = { p = SR }
  when    = [!replying, p.kind == NAK]
  set     = { ack_due = Fixed }
}
event "ReceiverTimeout" {
  doc      = "A stream of packets, however useless, holds this off."
  entity   = receiver
  when     = [!replying, length(SR) == 0]
  set      = { naks_due = [next(recseq)], nakd = [next(recseq)] }
  progress = true
}
event "SendAck" {
  entity = receiver
  when   = ack_due
  send   = { RS = { kind = ACK, seq = 0, ack = recseq } }
  set    = { ack_due = false, lack = recseq }
}
event "SendNak" {
  doc    = "The oldest first. Each carries an acknowledgement."
  entity = receiver
  choose = { n = naks_due }
  when   = forall([for other in naks_due : gap(recseq, n) <= gap(recseq, other)])
  send   = { RS = { kind = NAK, seq = n, ack = recseq } }
  set    = { naks_due = difference(naks_due, [n]), lack = recseq }
}

instance "2ff" { values = { W = 2, Corrupts = true, Fixed = true, Hasty = false } }
