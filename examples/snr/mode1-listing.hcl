# Data transfer in Mode 1 with the state of Pederson's listing (chapter VII), so that the counts agree.
# Each link is a ring that overwrites when it is full, and a slot that has been read keeps its fields.
# flow.hcl is the same protocol over real channels.
# expect: explore => exit=1 states=11400880 no_overflow=violated:23 R3.disconnect.assert=violated:44 limit_seen=violated:40
# expect: explore -p Flow=nou_printed => states=1788984 no_overflow=holds all_sent=violated R3.disconnect.assert=violated:44
# expect: explore -p Slip=false --first => no_overflow=violated:20
# expect: explore -p Slip=false -p Flow=nou_updated --first => no_overflow=violated:20 all_sent=holds
# expect-long: explore -p Slip=false => states=17152077 no_overflow=violated:20 R3.disconnect.assert=violated:42
# expect-long: explore -p Slip=false -p Flow=nou_updated => states=19631339 no_overflow=violated:20 R3.disconnect.assert=violated:42

enum "Rule" { values = [advertised, nou_printed, nou_updated] }
param "Flow" {
  doc  = "What lets T1 send: the advertised space; that less NOU, which is never lowered; that less UW_T - LW_T."
  type = Rule
}
param "Slip" {
  doc  = "R1 looks for a block at the index of the other ring, as printed."
  type = bool
}
param "Slots" { type = nat }
param "Blocks" { type = nat }
param "Buffer" { type = nat }
param "KLim" { type = nat }
param "Lim" { type = nat }

def "numbered" { value = Flow != advertised }

record "Block" {
  full = bool
  seq  = span(0, Blocks)
}
record "Report" {
  full  = bool
  LW    = span(0, Blocks)
  avail = span(Buffer - Blocks, Buffer)
}

var "T_CHAN" {
  type = map(span(0, Slots - 1), Block)
  init = { full = false, seq = 0 }
}
var "R_CHAN" {
  type = map(span(0, Slots - 1), Report)
  init = { full = false, LW = 0, avail = Buffer }
}
var "T_in" {
  type = span(0, Slots - 1)
  init = 0
}
var "T_out" {
  type = span(0, Slots - 1)
  init = 0
}
var "R_in" {
  type = span(0, Slots - 1)
  init = 0
}
var "R_out" {
  type = span(0, Slots - 1)
  init = 0
}
var "block" {
  doc  = "The last that R1 took."
  type = Block
  init = { full = false, seq = 0 }
}
var "report" {
  doc  = "The last that T2 took."
  type = Report
  init = { full = false, LW = 0, avail = Buffer }
}

var "UW_T" {
  doc  = "Blocks sent. The listing's OUTBUF, blk_seq_num, T_busy and NOU follow from it."
  type = span(0, Blocks)
  init = 0
}
var "LW_T" {
  type = span(0, Blocks)
  init = 0
}
var "avail_T" {
  type = span(-1, Buffer)
  init = Buffer
}
var "LW_R" {
  type = span(0, Blocks)
  init = 0
}
var "avail" {
  type = span(Buffer - Blocks, Buffer)
  init = Buffer
}
var "busy" {
  type = bool
  init = false
}
var "k" {
  type = span(1, KLim)
  init = 1
}
var "ticks" {
  doc  = "The listing's count_R."
  type = span(0, KLim)
  init = 0
}
var "scount" {
  type = span(0, Lim + KLim)
  init = 0
}

def "NOU" { value = Flow == advertised ? 0 : Flow == nou_printed ? UW_T : UW_T - LW_T }

machine "T1" {
  states = [checking, cleared]
  transition "check" {
    from = checking
    to   = cleared
    when = avail_T - NOU > 0
  }
  transition "transmit" {
    from = cleared
    to   = checking
    when = UW_T < Blocks
    set = {
      T_CHAN[T_in] = { full = true, seq = numbered ? UW_T + 1 : 0 }
      T_in         = (T_in + 1) % Slots
      UW_T         = UW_T + 1
      avail_T      = numbered ? avail_T : avail_T - 1
    }
  }
}

machine "T2" {
  states = [listening, holding, updated]
  transition "receive" {
    from = listening
    to   = holding
    when = R_CHAN[R_out].full
    set  = { report = R_CHAN[R_out], R_CHAN[R_out].full = false, R_out = (R_out + 1) % Slots }
  }
  transition "update" {
    from = holding
    to   = updated
    set  = { LW_T = report.LW, avail_T = report.avail }
  }
  transition "resume" {
    from = updated
    to   = listening
  }
}

machine "R1" {
  states = [listening, holding, counted]
  transition "receive" {
    from = listening
    to   = holding
    when = T_CHAN[Slip ? R_in : T_out].full
    set  = { block = T_CHAN[T_out], T_CHAN[T_out].full = false, T_out = (T_out + 1) % Slots, busy = true }
  }
  transition "process" {
    from = holding
    to   = counted
    set  = { LW_R = block.seq }
  }
  transition "store" {
    from = counted
    to   = listening
    set  = { avail = avail - 1 }
  }
}

event "host_reads" {
  when = avail < Buffer
  set  = { avail = avail + 1 }
}

machine "R3" {
  states = [waiting, ticked, quiet, due]
  transition "clock" {
    from = waiting
    to   = ticked
    set  = { scount = scount + 1 }
  }
  transition "no_data" {
    from = ticked
    to   = quiet
    when = !busy
    set  = { ticks = ticks + 1 }
  }
  transition "data" {
    from = ticked
    to   = due
    when = busy
    set  = { k = 1 }
  }
  transition "delay" {
    from = quiet
    to   = waiting
    when = ticks < k
  }
  transition "timeout" {
    from = quiet
    to   = due
    when = ticks == k
    set  = { k = min(2 * k, KLim) }
  }
  transition "report" {
    from = due
    to   = waiting
    when = scount < Lim
    set = {
      R_CHAN[R_in] = { full = true, LW = LW_R, avail = avail }
      R_in         = (R_in + 1) % Slots
      ticks        = 0
      busy         = false
    }
  }
  transition "disconnect" {
    from   = due
    to     = due
    when   = scount == Lim
    assert = false
  }
}

terminal = true # the listing has no end: R3 stops once scount has passed Lim

invariant "no_overflow" { holds = avail >= 0 }
invariant "limit_seen" {
  doc   = "Only one state of R3 tests scount, and for equality."
  holds = scount <= Lim
}
reachable "all_sent" { holds = UW_T == Blocks }

instance "printed" {
  values = { Flow = advertised, Slip = true, Slots = 2, Blocks = 3, Buffer = 2, KLim = 8, Lim = 12 }
}
