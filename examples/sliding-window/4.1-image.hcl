# Sections 4.1 and 4.2 of Shankar and Lam: the first image protocol, and what it should achieve.
# Nothing yet keeps a sequence number from being misread, so most of the A's are open.

param "N" { type = int }
param "RW" { type = int }
param "MaxDelay1" { type = nat }
param "MaxDelay2" { type = nat }
assume "sizes" { holds = [N >= 2, RW >= 1] }

sort "DataSet" {}

# uns and unr are auxiliary: the unbounded numbers that ns and nr stand for.
record "D" {
  data = DataSet
  ns   = span(0, N - 1)
  uns  = nat
}
record "ACK" {
  nr  = span(0, N - 1)
  unr = nat
}

channel "z1" {
  carries    = D
  loses      = true
  duplicates = true
  reorders   = true
  lifetime   = MaxDelay1
}
channel "z2" {
  carries    = ACK
  loses      = true
  duplicates = true
  reorders   = true
  lifetime   = MaxDelay2
}

# The sender, P1. It has accepted s blocks, and a of them are acknowledged.
var "Source" {
  type = map(nat, option(DataSet))
  init = none
}
var "s" {
  type = nat
  init = 0
}
var "a" {
  type = nat
  init = 0
}
var "vs" {
  type = span(0, N - 1)
  init = 0
}
var "va" {
  type = span(0, N - 1)
  init = 0
}

event "AcceptData" {
  entity = P1
  choose = { data = DataSet }
  set    = { Source[s] = data, s = s + 1, vs = (vs + 1) % N }
}
event "Send_D" {
  entity = P1
  choose = { i = span(0, s - a - 1) }
  send   = { z1 = { data = Source[a + i], ns = (va + i) % N, uns = a + i } }
}
event "Rec_ACK" {
  entity  = P1
  receive = { m = z2 }
  choose  = { i = span(0, s - a) } # from 1 in the paper; see the errata
  do {
    if  = (va + i) % N == m.nr
    set = { va = (va + i) % N, a = a + i }
  }
}

# The receiver, P2. It has passed r blocks on to the destination.
var "Sink" {
  type = map(nat, option(DataSet))
  init = none
}
var "r" {
  type = nat
  init = 0
}
var "vr" {
  type = span(0, N - 1)
  init = 0
}

def "first_empty" { value = first([for k in span(1, RW) : k if Sink[r + k] == none]) }

event "Rec_D" {
  entity  = P2
  receive = { m = z1 }
  choose  = { i = span(0, RW - 1) }
  do {
    if  = (vr + i) % N == m.ns && Sink[r + i] == none
    set = { Sink[r + i] = m.data }
    do {
      if  = i == 0 # SinkData
      set = { r = r + first_empty, vr = (vr + first_empty) % N }
    }
  }
}
event "Send_ACK" {
  entity = P2
  send   = { z2 = { nr = vr, unr = r } }
}

invariant "A0" {
  doc   = "Blocks are delivered in the order in which they were accepted."
  holds = forall([for n in span(0, r - 1) : Sink[n] == Source[n]])
}
invariant "A1" {
  doc   = "A block is acknowledged only once delivered, and delivered only once accepted."
  holds = [a <= r, r <= s]
}
invariant "A2" {
  holds = forall([for n in span(r + 1, r + RW - 1) : implies(Sink[n] != none, Sink[n] == Source[n])])
}
invariant "A3" {
  holds = forall([for n in nat : implies(n >= min(s, r + RW), Sink[n] == none)])
}
invariant "A4" {
  doc    = "P2 reads each sequence number as the block that it stands for, or as none."
  forall = { m = z1, i = span(0, RW - 1) }
  holds  = iff((vr + i) % N == m.ns, m.uns == r + i)
}
invariant "A5" {
  doc    = "P1 reads each acknowledgement as the one that it stands for, or as none."
  forall = { m = z2, i = span(1, s - a) }
  holds  = iff((va + i) % N == m.nr, m.unr == a + i)
}

invariant "B0" { holds = Sink[r] == none }
invariant "B1" { holds = [vs == s % N, va == a % N, vr == r % N] }
invariant "accepted" {
  doc   = "Source has exactly s blocks: in the paper, its type."
  holds = forall([for n in nat : iff(Source[n] != none, n < s)])
}
