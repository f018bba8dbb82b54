# The repair of flow-repaired.hcl is not empty: over reliable channels, every fair run sends and stores
# every block, for every buffer size and message length.
# expect: prove -p KeepsNOU=false => exit=0 all_stored=proved no_overflow=proved
# expect: explore => exit=0 all_stored=holds
# expect: explore -p KeepsNOU=true => exit=1 no_overflow=holds all_sent=violated all_stored=violated
# expect: prove -p KeepsNOU=true => exit=1 all_stored=violated
refines = "flow-repaired.hcl"

assume "reliable" { holds = [!Faulty, !CountsEarly] }

var "stale" {
  doc  = "Auxiliary: how many reports in R_CHAN were sent before the host last made room."
  type = nat
  init = 0
}
refine "host_reads" { set = { stale = length(R_CHAN) } }
refine "T2.update" { set = { stale = max(0, stale - 1) } }

def "taken" { value = R1 == holding ? LW_R + 1 : LW_R }

invariant "in_order" {
  holds = [
    implies(R1 == holding, block == LW_R + 1),
    length(T_CHAN) == UW_T - taken,
    forall([for i, m in T_CHAN : m == taken + 1 + i]),
  ]
}
invariant "fresh" {
  holds = [stale <= length(R_CHAN), forall([for i, m in R_CHAN : implies(i >= stale, m.LW + m.avail == edge)])]
}

def "idle" { value = LW_R == UW_T && UW_T < Blocks && T1 == checking }
def "settled" { value = idle && avail == Buffer && stale == 0 }
def "may_send" { value = known.avail - NOU > 0 }

leads_to "all_stored" {
  from    = true
  to      = LW_R == Blocks
  measure = [Blocks - LW_R, Blocks - UW_T, Buffer - avail, stale]

  stage "in_transit" {
    holds = [LW_R < UW_T, R1 == listening]
    via   = R1.receive
  }
  stage "in_hand" {
    holds = R1 == holding
    via   = R1.store
  }
  stage "unread" {
    holds = [idle, avail < Buffer]
    via   = host_reads
  }
  stage "old_reports" {
    holds = [idle, avail == Buffer, stale > 0]
    via   = T2.update
  }
  stage "unreported" {
    holds = [settled, !may_send, length(R_CHAN) == 0]
    via   = R3.report
  }
  stage "reported" {
    holds = [settled, !may_send, length(R_CHAN) > 0]
    via   = T2.update
  }
  stage "informed" {
    holds = [settled, may_send]
    via   = T1.check
  }
  stage "sending" {
    holds = [LW_R == UW_T, T1 == cleared]
    via   = T1.transmit
  }
}
