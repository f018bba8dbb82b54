# Data transfer in Modes 0 and 1 (Pederson, chapter VII), over reliable channels. Flow control counts
# blocks, so a block is one message. flow-repaired.hcl cures the overflow, and keepalive.hcl the disconnect.
# expect: explore -p Mode=0 => exit=1 states=377246 stays_connected=violated:43
# expect: explore --first => exit=1 no_overflow=violated:20
# expect: explore -p Flow=nou_printed => states=472509 no_overflow=holds all_sent=violated stays_connected=violated:43
# expect: explore -p Flow=nou_updated --first => no_overflow=violated:20 all_sent=holds
# expect-long: explore => states=7331568 no_overflow=violated:20 stays_connected=violated:43

param "Mode" {
  doc  = "In Mode 0 nothing holds T1 back, and R1 hands each block straight to the host."
  type = span(0, 1)
}
enum "Rule" { values = [advertised, nou_printed, nou_updated] }
param "Flow" {
  doc  = "What lets T1 send: the advertised space; that less NOU, which is never lowered; that less UW_T - LW_T."
  type = Rule
}
param "Capacity" { type = nat }
param "Blocks" { type = nat }
param "Buffer" { type = nat }
param "KLim" {
  doc  = "The longest interval between two reports, in clock ticks."
  type = nat
}
param "Lim" {
  doc  = "Clock ticks without a control packet from the transmitter before R3 disconnects."
  type = nat
}

record "Report" {
  LW    = span(0, Blocks)
  avail = span(Buffer - Blocks, Buffer)
}

channel "T_CHAN" {
  carries  = span(1, Blocks)
  capacity = Capacity
}
channel "R_CHAN" {
  carries  = Report
  capacity = Capacity
}

var "UW_T" {
  doc  = "Blocks sent."
  type = span(0, Blocks)
  init = 0
}
var "NOU" {
  doc  = "Blocks outstanding."
  type = span(0, Blocks)
  init = 0
}
var "avail_T" {
  type = span(-1, Buffer)
  init = Buffer
}
var "report" {
  doc  = "The one that T2 holds."
  type = option(Report)
  init = none
}
var "LW_R" {
  doc  = "Blocks received."
  type = span(0, Blocks)
  init = 0
}
var "avail" {
  doc  = "Free places in the receiver's buffer."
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
  type = span(0, KLim)
  init = 0
}
var "scount" {
  doc  = "Nothing resets it, since T3 is silent in these modes."
  type = span(0, Lim + KLim)
  init = 0
}

machine "T1" {
  states = [checking, cleared]
  transition "check" {
    from = checking
    to   = cleared
    when = Mode == 0 || avail_T - NOU > 0
  }
  transition "transmit" {
    from = cleared
    to   = checking
    when = UW_T < Blocks
    send = { T_CHAN = UW_T + 1 }
    set  = { UW_T = UW_T + 1 }
    do {
      if  = Mode == 1 && Flow == advertised
      set = { avail_T = avail_T - 1 }
    }
    do {
      if  = Mode == 1 && Flow != advertised
      set = { NOU = NOU + 1 }
    }
  }
}

machine "T2" {
  states = [listening, holding]
  transition "receive" {
    from    = listening
    to      = holding
    receive = { m = R_CHAN }
    set     = { report = m }
  }
  transition "update" {
    from = holding
    to   = listening
    set  = { avail_T = report.avail, NOU = Flow == nou_updated ? UW_T - report.LW : NOU, report = none }
  }
}

machine "R1" {
  states = [listening, holding, counted]
  transition "receive" {
    from    = listening
    to      = holding
    receive = { m = T_CHAN }
    set     = { busy = true }
  }
  transition "process" {
    from = holding
    to   = counted
    set  = { LW_R = LW_R + 1 }
  }
  transition "store" {
    from = counted
    to   = listening
    set  = { avail = Mode == 0 ? avail : avail - 1 }
  }
}

event "host_reads" {
  entity = R1
  when   = avail < Buffer
  set    = { avail = avail + 1 }
}

machine "R3" {
  states = [waiting, ticked, quiet, due, disconnected]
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
    send = { R_CHAN = { LW = LW_R, avail = avail } }
    set  = { ticks = 0, busy = false }
  }
  transition "disconnect" {
    doc  = "The listing tests for equality, and scount can step over Lim."
    from = due
    to   = disconnected
    when = scount >= Lim
  }
}

terminal = R3 == disconnected

invariant "no_overflow" { holds = avail >= 0 }
invariant "stays_connected" { holds = implies(R3 == disconnected, LW_R == Blocks) }
reachable "all_sent" { holds = UW_T == Blocks }

instance "mode1" {
  values = { Mode = 1, Flow = advertised, Capacity = 2, Blocks = 3, Buffer = 2, KLim = 8, Lim = 12 }
}
