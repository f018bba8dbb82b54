# Connection establishment with the state of Pederson's listing (chapter VI), so that the counts agree:
# each link is one cell, and a new message overwrites the old. connect.hcl has real channels.
# expect: explore => exit=1 states=267 S1=holds S2=holds S3=holds L1=holds L2=holds both_open=violated deadlock=violated:9
# expect: explore -p Loses=true => exit=1 states=550 S1=holds S2=holds S3=holds L1=holds L2=holds deadlock=violated:10
# expect: explore --system-states => exit=3 states=18 S1=unknown deadlock=unknown
# expect: explore --system-states --index delay_T,attempts => exit=3 states=81 deadlock=unknown
# expect: explore --system-states --index delay_T,attempts,delay_R => exit=1 states=179 deadlock=violated:9

param "Reset" {
  doc  = "Clock ticks before T2 asks again, or R2 gives up."
  type = nat
}
param "Attempts" { type = nat }
param "Loses" { type = bool }

enum "Message" { values = [conn_req, conn_ack, conn_conf] }

var "T_CHAN" {
  type = option(Message)
  init = none
}
var "R_CHAN" {
  type = option(Message)
  init = none
}
var "has_data" {
  doc  = "The transmitter's host wants a connection."
  type = bool
  init = true
}
var "Transmit" {
  type = bool
  init = false
}
var "Accept" {
  type = bool
  init = true
}
var "Fail" {
  type = bool
  init = false
}
var "T_active" {
  type = bool
  init = false
}
var "R_active" {
  type = bool
  init = false
}
var "R_gave_up" {
  doc  = "Auxiliary: R2 has timed out."
  type = bool
  init = false
}
var "delay_T" {
  type = span(0, Reset)
  init = 0
}
var "delay_R" {
  type = span(0, Reset)
  init = 0
}
var "attempts" {
  type = span(0, Attempts)
  init = 0
}

machine "T4" {
  states = [idle, connecting, sending]
  transition "signal" {
    from = idle
    to   = connecting
    when = has_data
    set  = { Transmit = true }
    fair = weak
  }
  transition "fail" {
    from = connecting
    to   = idle
    when = Fail
    set  = { Transmit = false, has_data = false }
    fair = weak
  }
  transition "unaccept" {
    from = connecting
    to   = idle
    when = !Accept
    set  = { has_data = false }
    fair = weak
  }
  transition "start" {
    from = connecting
    to   = sending
    when = T_active
    fair = weak
  }
}

machine "T2" {
  states = [closed, waiting, open, ticked, timed_out]
  transition "request" {
    from = closed
    to   = waiting
    when = [Transmit, Accept, !Fail]
    set  = { T_CHAN = conn_req }
    fair = weak
  }
  transition "accept" {
    from = waiting
    to   = open
    when = R_CHAN == conn_ack
    set  = { T_active = true, T_CHAN = conn_conf, R_CHAN = none }
    fair = weak
  }
  transition "unaccept" {
    from = waiting
    to   = closed
    when = R_CHAN == conn_ack
    set  = { Accept = false, R_CHAN = none }
  }
  transition "clock" {
    from = waiting
    to   = ticked
    when = R_CHAN == none
    set  = { delay_T = delay_T + 1 }
    fair = weak
  }
  transition "ok" {
    from = ticked
    to   = waiting
    when = delay_T < Reset
    fair = weak
  }
  transition "timeout" {
    from = ticked
    to   = timed_out
    when = delay_T == Reset
    set  = { attempts = attempts + 1, delay_T = 0 }
    fair = weak
  }
  transition "retry" {
    from = timed_out
    to   = waiting
    when = attempts < Attempts
    set  = { T_CHAN = conn_req }
    fair = weak
  }
  transition "quit" {
    from = timed_out
    to   = closed
    when = attempts == Attempts
    set  = { Fail = true }
    fair = weak
  }
}

machine "R2" {
  states = [closed, waiting, open, ticked]
  transition "ack" {
    doc  = "From waiting, this is the listing's lost_ack."
    from = [closed, waiting]
    to   = waiting
    when = T_CHAN == conn_req
    set  = { T_CHAN = none, R_CHAN = conn_ack }
    fair = weak
  }
  transition "clock" {
    from = waiting
    to   = ticked
    when = T_CHAN == none
    set  = { delay_R = delay_R + 1 }
    fair = weak
  }
  transition "ok" {
    from = ticked
    to   = waiting
    when = delay_R < Reset
    set  = { R_CHAN = conn_ack }
    fair = weak
  }
  transition "timeout" {
    from = ticked
    to   = closed
    when = delay_R == Reset
    set  = { delay_R = 0, R_gave_up = true }
    fair = weak
  }
  transition "start" {
    from = waiting
    to   = open
    when = T_CHAN == conn_conf
    set  = { R_active = true, T_CHAN = none }
    fair = weak
  }
}

event "lose_forward" {
  when = Loses && T_CHAN != none
  set  = { T_CHAN = none }
}
event "lose_back" {
  when = Loses && R_CHAN != none
  set  = { R_CHAN = none }
}

def "refused" { value = Fail || !Accept }
def "connected" { value = T_active && R_active }

terminal = connected || refused

invariant "S1" { holds = implies(T_active, !refused) }
invariant "S2" { holds = implies(R_active, T_active) }
invariant "S3" { holds = !(Fail && !Accept) }
leads_to "L1" {
  from = Transmit
  to   = T_active || refused
}
leads_to "L2" {
  doc  = "Pederson says eventually always. No step makes the goal false again, so this is the same."
  from = true
  to   = connected || refused || R_gave_up
}
leads_to "both_open" {
  doc  = "L2 without its excuse. It fails: the connection can stay half open."
  from = T_active
  to   = R_active
}

instance "listing" { values = { Reset = 2, Attempts = 2, Loses = false } }
