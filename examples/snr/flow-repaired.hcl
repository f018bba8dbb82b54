# Mode 1 with flow control that works, for every buffer size and message length. It is the NOU rule with
# two changes: T2 lowers NOU, and R1 advances LW_R in the very step that stores the block. A report's
# LW + avail is then the last block that has room, and that number never falls.
# expect: prove -p CountsEarly=false => exit=0 no_overflow=proved defined=proved
# expect: explore => exit=0 states=21786 no_overflow=holds all_sent=holds buffer_used=holds
# expect: explore -p CountsEarly=true => exit=1 no_overflow=violated:14
# expect: prove -p CountsEarly=true => exit=1 reports=violated|not_inductive

param "Blocks" { type = nat }
param "Buffer" { type = nat }
param "Capacity" { type = nat }
param "Faulty" {
  doc  = "Both channels lose, reorder and duplicate."
  type = bool
}
param "CountsEarly" {
  doc  = "A broken twin: LW_R advances a step before the block is stored, as in the listing."
  type = bool
}
param "KeepsNOU" {
  doc  = "Another twin: T2 never lowers NOU, as in the listing. That is safe, and stops after one buffer's worth."
  type = bool
}
assume "sizes" { holds = [Buffer >= 1, Capacity >= 1] }

record "Report" {
  LW    = nat
  avail = int
}

channel "T_CHAN" {
  carries    = nat
  capacity   = Capacity
  loses      = Faulty
  duplicates = Faulty
}
channel "R_CHAN" {
  carries    = Report
  capacity   = Capacity
  loses      = Faulty
  duplicates = Faulty
}

# Sending the first message to the back lets any message arrive next. Unlike `reorders`, it leaves the
# channels as lists, whose positions flow-finishes.hcl needs.
event "reorder_T_CHAN" {
  receive = { m = T_CHAN }
  when    = Faulty
  send    = { T_CHAN = m }
}
event "reorder_R_CHAN" {
  receive = { m = R_CHAN }
  when    = Faulty
  send    = { R_CHAN = m }
}

var "UW_T" {
  doc  = "Blocks sent."
  type = span(0, Blocks)
  init = 0
}
var "known" {
  doc  = "The last report that T2 took."
  type = Report
  init = { LW = 0, avail = Buffer }
}
var "block" {
  doc  = "The last block that R1 took."
  type = nat
  init = 0
}
var "LW_R" {
  doc  = "The last block stored. Mode 1 does not recover a block that is lost or overtaken."
  type = nat
  init = 0
}
var "avail" {
  type = int
  init = Buffer
}

def "NOU" { value = KeepsNOU ? UW_T : UW_T - known.LW }
def "edge" {
  doc   = "The last block that has room."
  value = LW_R + avail
}

machine "T1" {
  states = [checking, cleared]
  transition "check" {
    from = checking
    to   = cleared
    when = [UW_T < Blocks, known.avail - NOU > 0]
    fair = weak
  }
  transition "transmit" {
    from = cleared
    to   = checking
    send = { T_CHAN = UW_T + 1 }
    set  = { UW_T = UW_T + 1 }
    fair = weak
  }
}

machine "T2" {
  states = [listening]
  transition "update" {
    from    = listening
    to      = listening
    receive = { m = R_CHAN }
    set     = { known = m }
    fair    = weak
  }
}

machine "R1" {
  states = [listening, holding]
  transition "receive" {
    from    = listening
    to      = holding
    receive = { m = T_CHAN }
    when    = m > LW_R
    set     = { block = m, LW_R = CountsEarly ? m : LW_R }
    fair    = weak
  }
  transition "discard" {
    from    = listening
    to      = listening
    receive = { m = T_CHAN }
    when    = m <= LW_R
  }
  transition "store" {
    from = holding
    to   = listening
    set  = { LW_R = block, avail = avail - 1 }
    fair = weak
  }
}

machine "R3" {
  doc    = "It may report at any time, which covers every schedule of its counters."
  states = [reporting]
  transition "report" {
    from = reporting
    to   = reporting
    send = { R_CHAN = { LW = LW_R, avail = avail } }
    fair = weak
  }
}

event "host_reads" {
  entity = R1
  when   = avail < Buffer
  set    = { avail = avail + 1 }
  fair   = weak
}

invariant "no_overflow" { holds = [avail >= 0, avail <= Buffer] }

invariant "room" { holds = [UW_T <= edge, implies(T1 == cleared, UW_T < edge && UW_T < Blocks)] }
invariant "reports" {
  holds = [known.LW + known.avail <= edge, forall([for m in R_CHAN : m.LW + m.avail <= edge])]
}
invariant "blocks" {
  holds = [LW_R <= UW_T, forall([for m in T_CHAN : m <= UW_T]), implies(R1 == holding, block <= UW_T)]
}
invariant "held" { holds = implies(R1 == holding, CountsEarly ? block == LW_R : block > LW_R) }

reachable "all_sent" { holds = UW_T == Blocks }
reachable "buffer_used" { holds = avail == max(0, Buffer - Blocks) }

instance "small" { values = { Blocks = 3, Buffer = 2, Capacity = 2, CountsEarly = false, KeepsNOU = false } }
