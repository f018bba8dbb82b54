# Data transfer and termination in Mode 2: Tipici's eight machines (chapter V, tables 2 to 9, figures 17
# and 18), starting from an open connection. README.md lists where this departs from his tables.
# expect: explore => exit=0 states=76708 partial_blocks=holds:10 recovers=holds completes=holds clean_close=holds
# expect: explore -p Lim=1 -p Size=1 => exit=0 states=457164
# expect: explore -p Faults=[needs_space] => exit=1 recovers=violated
# expect: explore -p Faults=[early_finish] => exit=1 confirmed_is_received=violated:16 finished_is_delivered=violated:20
# expect: explore -p Faults=[first_entry] => exit=1 recovers=violated completes=violated
# expect: explore -p Faults=[shared_count] => exit=1 recovers=violated completes=violated
# expect: explore -p Faults=[stale_reports] -p Capacity=2 -p Size=1 --first => exit=1 defined=violated:11
# expect: explore -p Blocks=3 -p Size=1 -p Buffer=3 => exit=1 completes=violated defined=violated:20
# expect: explore -p Blocks=3 -p Size=1 -p L=3 => exit=0 states=30379
# expect: explore -p Blocks=3 -p Size=1 -p L=4 => exit=1 no_overflow=violated:14 R4.retrieve.assert=violated:16
# expect-long: explore -p Blocks=3 -p Capacity=2 => exit=0 states=1619999 recovers=holds
# expect-long: explore -p Blocks=2 -p Size=1 -p KLim=2 -p Lim=2 => exit=0 states=8110496
# expect-long: explore -p Blocks=4 -p L=3 -p Buffer=3 -p Capacity=2 --max-memory 6GB => exit=0 states=36941335 partial_blocks=holds:16 recovers=holds
# expect-long: explore -p Blocks=3 -p Size=3 -p Capacity=3 --safety-only --max-memory 6GB => exit=0 states=59251812

param "Blocks" { type = nat }
param "Size" {
  doc  = "Packets in a block."
  type = nat
}
param "L" {
  doc  = "The window: blocks outstanding, entries of LUP and bits of LOB."
  type = nat
}
param "Buffer" {
  doc  = "Blocks that INBUF holds."
  type = nat
}
param "Capacity" { type = nat }
param "Wait" {
  doc  = "Clock ticks, as the receiver's reports count them, before a block is sent again."
  type = nat
}
param "KLim" {
  doc  = "The longest interval between two control packets, in clock ticks."
  type = nat
}
param "Lim" {
  doc  = "Clock ticks of silence before a side disconnects. At 0 it never does, so no time-out hides a stall."
  type = nat
}
assume "sizes" { holds = min(Blocks, Size, L, Buffer, Capacity, Wait, KLim) >= 1 }

enum "Fault" {
  values = [
    early_finish,  # as printed: T2 finishes when OUTBUF and LUP are empty
    first_entry,   # as printed: Expired returns from the first pass of its loop
    shared_count,  # as printed: retrans_count runs on when another block expires
    needs_space,   # Pederson's fear: a full buffer keeps a retransmission out
    stale_reports, # T2 does not discard a report that was overtaken
  ]
}
param "Faults" { type = set(Fault) }
def "has" {
  args  = { fault = Fault }
  value = contains(Faults, fault)
}

def "Packets" { value = Blocks * Size }

enum "Kind" { values = [data, t_state, disc] }
record "Packet" {
  kind = Kind
  seq  = span(0, Packets) # of a data packet; it also stands for the contents
}
record "Report" {
  k     = span(1, KLim)
  LW    = span(1, Blocks + 1)
  avail = span(0, Buffer)
  LOB   = map(span(1, L), bool)
}
record "Entry" {
  block = span(1, Blocks)
  count = span(0, Wait)
}

channel "T_CHAN" {
  carries  = Packet
  capacity = Capacity
  loses    = true
  reorders = true
}
channel "R_CHAN" {
  doc      = "T2 discards by its sequence number a report that was overtaken. That is a loss, so the numbers are left out."
  carries  = Report
  capacity = Capacity
  loses    = true
  reorders = has(stale_reports)
}

# The transmitter.

var "Transmit" {
  type = bool
  init = true
}
var "T_active" {
  type = bool
  init = true
}
var "TAIL" {
  doc  = "Packets written into OUTBUF."
  type = span(0, Packets)
  init = 0
}
var "UW_T" {
  type = span(0, Blocks)
  init = 0
}
var "trans_count" {
  type = span(1, Size + 1)
  init = 1
}
var "retrans_count" {
  type = span(1, Size)
  init = 1
}
var "resending" {
  doc  = "The block that T1 has begun to send again, or 0. Not in the tables."
  type = span(0, Blocks)
  init = 0
}
var "NOU" {
  doc  = "It is -1 if a block is acknowledged before T1 has counted it."
  type = span(-1, L)
  init = 0
}
var "LUP" {
  doc  = "An entry whose ACK bit is set is none."
  type = map(span(1, L), option(Entry))
  init = none
}
var "LW_T" {
  type = span(1, Blocks + 1)
  init = 1
}
var "HOLD" {
  type = map(span(1, L), bool)
  init = false
}
var "avail_T" {
  type = span(0, Buffer)
  init = Buffer
}
var "reported_k" {
  type = span(1, KLim)
  init = 1
}
var "sent" {
  type = bool
  init = false
}
var "pace_T" {
  type = Pace
  init = { k = 1, count = 0, scount = 0 }
}

# The receiver.

var "R_active" {
  type = bool
  init = true
}
var "INBUF" {
  doc  = "A place whose RECEIVE bit is 0 is none."
  type = map(span(1, Buffer * Size), option(span(1, Packets)))
  init = none
}
var "AREC" {
  type = map(span(1, Buffer), bool)
  init = false
}
var "LW_R" {
  type = span(1, Blocks + 1)
  init = 1
}
var "avail" {
  type = span(0, Buffer)
  init = Buffer
}
var "delivered" {
  doc  = "Packets passed to the host. HEAD is the place of the next."
  type = span(0, Packets)
  init = 0
}
var "received" {
  type = bool
  init = false
}
var "pace_R" {
  type = Pace
  init = { k = 1, count = 0, scount = 0 }
}

def "ring" {
  doc   = "Where item n stands in a ring. Both count from 1."
  args  = { n = int, places = int }
  value = (n - 1) % places + 1
}
def "block_of" {
  args  = { seq = int }
  value = (seq - 1) / Size + 1
}
def "places" {
  doc   = "Where a block stands in INBUF."
  args  = { block = int }
  value = span((ring(block, Buffer) - 1) * Size + 1, ring(block, Buffer) * Size)
}
def "filled" {
  args  = { block = int }
  value = count([for p in places(block) : INBUF[p] != none])
}
def "TRANS" { value = UW_T * Size + trans_count - 1 }
def "HEAD" { value = ring(delivered + 1, Buffer * Size) }
def "LOB" { value = { for i in span(1, L) : i => AREC[ring(LW_R + i - 1, Buffer)] } }
def "drained" { value = forall([for p in span(1, Buffer * Size) : INBUF[p] == none]) }

def "ran_out" {
  args  = { i = int }
  value = LUP[i] != none && LUP[i].count == 0 && (i == 1 || !has(first_entry))
}
def "Expired" {
  value = exists([for i in span(1, L) : ran_out(i)]) ? LUP[first([for i in span(1, L) : i if ran_out(i)])].block : 0
}
def "overdue" { value = resending != 0 ? resending : Expired }

machine "T1" {
  doc    = "Sends new blocks, and sends again those that expire."
  states = [sending, completed, counted, stopped]
  transition "transmit_blk" {
    from = sending
    to   = sending
    when = [T_active, TRANS < TAIL, trans_count <= Size, NOU < L, avail_T - NOU > 0, overdue == 0]
    send = { T_CHAN = { kind = data, seq = TRANS + 1 } }
    set  = { trans_count = trans_count + 1, retrans_count = 1, sent = true }
    fair = strong
  }
  transition "retransmit" {
    from = sending
    to   = sending
    when = [T_active, overdue != 0]
    let  = { block = overdue, i = ring(block, L), last = retrans_count == Size }
    send = { T_CHAN = { kind = data, seq = (block - 1) * Size + retrans_count } }
    set  = { retrans_count = ring(retrans_count + 1, Size), resending = last || has(shared_count) ? 0 : block, sent = true }
    do {
      if  = last && LUP[i] != none && LUP[i].block == block
      set = { LUP[i].count = Wait }
    }
    fair = strong
  }
  transition "blk_completed" {
    from = sending
    to   = completed
    when = trans_count > Size
    set  = { trans_count = 1, UW_T = UW_T + 1 }
    fair = strong
  }
  transition "flow_chk" {
    from = completed
    to   = counted
    set  = { NOU = NOU + 1 }
    fair = weak
  }
  transition "err_chk" {
    from = counted
    to   = sending
    set  = { LUP[ring(UW_T, L)] = { block = UW_T, count = Wait } }
    fair = weak
  }
  transition "finish" {
    from = sending
    to   = stopped
    when = !T_active
    fair = weak
  }
}

machine "T2" {
  doc    = "Takes the receiver's reports, and closes the connection."
  states = [open, balanced, closed]
  transition "update" {
    doc     = "Balance: NOU falls by the blocks that this report acknowledges and the last did not."
    from    = open
    to      = balanced
    receive = { m = R_CHAN }
    when    = T3 != gave_up
    let = {
      passed = count([for b in span(LW_T, m.LW - 1) : !HOLD[b - LW_T + 1]])
      marked = count([for i in span(1, L) : m.LOB[i] && (m.LW + i - LW_T > L || !HOLD[m.LW + i - LW_T])])
    }
    set  = { NOU = NOU - passed - marked, HOLD = m.LOB, LW_T = m.LW, avail_T = m.avail, reported_k = m.k, pace_T.scount = 0 }
    fair = strong
  }
  transition "err_chk" {
    doc  = "Update_LUP."
    from = balanced
    to   = open
    let  = { ticks = reported_k }
    set  = { reported_k = 1 }
    do {
      for = { i = span(1, L) }
      do {
        if  = LUP[i] != none && (LUP[i].block < LW_T || HOLD[ring(i - LW_T + 1, L)])
        set = { LUP[i] = none }
      }
      do {
        if  = LUP[i] != none
        set = { LUP[i].count = max(0, LUP[i].count - ticks) }
      }
    }
    fair = weak
  }
  transition "finish" {
    from = open
    to   = closed
    when = [
      !Transmit,
      TRANS == TAIL,
      T3 != gave_up,
      has(early_finish) ? forall([for i in span(1, L) : LUP[i] == none]) : LW_T > Blocks,
    ]
    set = { T_active = false }
    do {
      if   = length(T_CHAN) < Capacity # or else it is lost; T2 does not wait for room
      send = { T_CHAN = { kind = disc, seq = 0 } }
    }
    fair = strong
  }
  transition "abort" {
    from = open
    to   = closed
    when = T3 == gave_up
    set  = { T_active = false }
    fair = weak
  }
}

# T3 and R3 pace their control packets alike. Each transition is one clock tick.

record "Pace" {
  k      = span(1, KLim)     # ticks between two packets
  count  = span(0, KLim - 1) # ticks since the last
  scount = span(0, Lim)      # ticks since the other side was heard
}
def "patient" {
  args  = { p = Pace }
  value = Lim == 0 || p.scount < Lim
}
def "due" {
  args  = { p = Pace, busy = bool }
  value = busy || p.count + 1 == p.k
}
def "after_tick" {
  args = { p = Pace, busy = bool }
  value = {
    k      = busy ? 1 : due(p, busy) ? min(2 * p.k, KLim) : p.k
    count  = due(p, busy) ? 0 : p.count + 1
    scount = min(p.scount + 1, Lim)
  }
}

machine "T3" {
  doc    = "Sends control packets, and gives up on a silent receiver."
  states = [running, gave_up, stopped]
  transition "report" {
    from = running
    to   = running
    when = [T_active, patient(pace_T), due(pace_T, sent)]
    send = { T_CHAN = { kind = t_state, seq = 0 } }
    set  = { pace_T = after_tick(pace_T, sent), sent = false }
    fair = strong
  }
  transition "delay" {
    from = running
    to   = running
    when = [T_active, patient(pace_T), !due(pace_T, sent)]
    set  = { pace_T = after_tick(pace_T, sent) }
    fair = weak
  }
  transition "disc" {
    from = running
    to   = gave_up
    when = [T_active, !patient(pace_T)]
    fair = weak
  }
  transition "finish" {
    from = running
    to   = stopped
    when = !T_active
    fair = weak
  }
}

machine "T4" {
  doc    = "The interface to the transmitting host."
  states = [writing, closing, confirmed, failed]
  transition "write" {
    doc  = "The whole message at once: T1 may be slow, so nothing is gained by a slow host."
    from = writing
    to   = closing
    when = T_active
    set  = { TAIL = Packets, Transmit = false }
    fair = weak
  }
  transition "confirm" {
    from = closing
    to   = confirmed
    when = [!T_active, T3 != gave_up]
    fair = weak
  }
  transition "disc" {
    from = [writing, closing]
    to   = failed
    when = [!T_active, T3 == gave_up]
    fair = weak
  }
}

machine "R1" {
  doc    = "Puts data packets into INBUF: Order_insert and Process_packet."
  states = [running, stopped]
  transition "buffer" {
    from    = running
    to      = running
    receive = { m = T_CHAN }
    when    = m.kind == data
    let     = { block = block_of(m.seq), place = ring(m.seq, Buffer * Size) }
    do {
      if  = block >= LW_R && INBUF[place] == none && !(has(needs_space) && every_block_begun)
      set = { INBUF[place] = m.seq, received = true }
      do {
        if  = filled(block) == Size
        set = { avail = avail - 1, AREC[ring(block, Buffer)] = true }
        do {
          for = { pass = span(1, Buffer) }
          if  = AREC[ring(LW_R, Buffer)]
          set = { AREC[ring(LW_R, Buffer)] = false, LW_R = LW_R + 1 }
        }
      }
    }
    fair     = strong
    fair_per = m.seq
  }
  transition "finish" {
    from = running
    to   = stopped
    when = [!R_active, drained]
  }
}

machine "R2" {
  doc    = "Takes the transmitter's control packets, and closes the connection."
  states = [open, closed]
  transition "update" {
    from    = open
    to      = open
    receive = { m = T_CHAN }
    when    = m.kind == t_state
    set     = { pace_R.scount = 0 }
    fair    = strong
  }
  transition "finish" {
    from    = open
    to      = closed
    receive = { m = T_CHAN }
    when    = m.kind == disc
    set     = { R_active = false }
  }
  transition "abort" {
    from = open
    to   = closed
    when = R3 == gave_up
    set  = { R_active = false }
    fair = weak
  }
}

machine "R3" {
  doc    = "Sends reports, and gives up on a silent transmitter."
  states = [running, gave_up, stopped]
  transition "report" {
    from = running
    to   = running
    when = [R_active, patient(pace_R), due(pace_R, received)]
    send = { R_CHAN = { k = pace_R.k, LW = LW_R, avail = avail, LOB = LOB } }
    set  = { pace_R = after_tick(pace_R, received), received = false }
    fair = strong
  }
  transition "delay" {
    from = running
    to   = running
    when = [R_active, patient(pace_R), !due(pace_R, received)]
    set  = { pace_R = after_tick(pace_R, received) }
    fair = weak
  }
  transition "disc" {
    from = running
    to   = gave_up
    when = [R_active, !patient(pace_R)]
    fair = weak
  }
  transition "finish" {
    from = running
    to   = stopped
    when = !R_active
  }
}

machine "R4" {
  doc    = "The interface to the receiving host."
  states = [reading, finished, failed]
  transition "retrieve" {
    doc    = "Retrieve_mode2. The assertion is delivery in order, with no gap and no repeat."
    from   = reading
    to     = reading
    when   = [R3 != gave_up, INBUF[HEAD] != none]
    assert = INBUF[HEAD] == delivered + 1
    set    = { delivered = delivered + 1 }
    do {
      if  = delivered % Size == 0
      set = { INBUF[places(block_of(delivered))] = none, avail = avail + 1 }
    }
    fair = weak
  }
  transition "finish" {
    from = reading
    to   = finished
    when = [!R_active, drained, R3 != gave_up]
  }
  transition "disc" {
    from = reading
    to   = failed
    when = R3 == gave_up
  }
}

terminal = !T_active && !R_active

def "every_block_begun" { value = forall([for b in span(1, Buffer) : filled(b) > 0]) }
def "full_of_partial_blocks" { value = forall([for b in span(1, Buffer) : filled(b) > 0 && filled(b) < Size]) }

invariant "no_overflow" {
  doc   = "Every packet that was sent has a place of its own in INBUF."
  holds = TRANS <= (delivered / Size + Buffer) * Size
}
invariant "confirmed_is_received" { holds = implies(T4 == confirmed, LW_R > Blocks) }
invariant "finished_is_delivered" { holds = implies(R4 == finished, delivered == Packets) }

reachable "partial_blocks" { holds = Size == 1 || full_of_partial_blocks } # a block of one packet is never partial
reachable "clean_close" { holds = T4 == confirmed && R4 == finished }

def "timed_out" { value = T3 == gave_up || R3 == gave_up }
leads_to "recovers" {
  doc  = "Pederson's question."
  from = full_of_partial_blocks
  to   = delivered == Packets || timed_out
}
leads_to "completes" {
  from = true
  to   = T4 == confirmed && delivered == Packets || timed_out
}

instance "small" {
  values = { Blocks = 2, Size = 2, L = 2, Buffer = 2, Capacity = 1, Wait = 1, KLim = 1, Lim = 0, Faults = [] }
}
