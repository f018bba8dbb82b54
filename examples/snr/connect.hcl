# SNR's three-way handshake (Tipici, tables 3, 5 and 7; Pederson, chapter VI), over channels that
# may lose and reorder. The transmitter's host asks for one connection.
# expect: explore => exit=1 states=330 S1=holds S2=holds S3=holds L1=holds L2=holds both_open=violated deadlock=violated:10
# expect: explore --instance lossy => exit=1 states=858 S1=holds S2=holds S3=holds L1=holds L2=holds deadlock=violated:11
# expect: explore --instance lossy -p Capacity=9 => states=858
# expect: explore --instance lossy -p Variant=eager_receiver => S2=violated:3
# expect: explore --instance lossy -p Variant=endless_retries => L1=violated L2=violated

param "Reset" {
  doc  = "Clock ticks before T2 asks again, or R2 gives up."
  type = nat
}
param "Attempts" { type = nat }
param "Capacity" { type = nat }
param "Loses" { type = bool }
param "Reorders" { type = bool }
enum "Twin" { values = [faithful, eager_receiver, endless_retries] }
param "Variant" {
  doc  = "The broken twins: R2 is active as soon as it acknowledges; T2 does not count its attempts."
  type = Twin
}
assume "sizes" { holds = [Reset >= 1, Attempts >= 1] }

enum "Message" { values = [conn_req, conn_ack, conn_conf] }

channel "T_CHAN" {
  carries  = Message
  capacity = Capacity
  loses    = Loses
  reorders = Reorders
}
channel "R_CHAN" {
  carries  = Message
  capacity = Capacity
  loses    = Loses
  reorders = Reorders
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
    send = { T_CHAN = conn_req }
    fair = weak
  }
  transition "accept" {
    from    = waiting
    to      = open
    receive = { m = R_CHAN }
    set     = { T_active = true }
    send    = { T_CHAN = conn_conf }
    fair    = weak
  }
  transition "unaccept" {
    from    = waiting
    to      = closed
    receive = { m = R_CHAN }
    set     = { Accept = false }
  }
  transition "discard" {
    from    = open
    to      = open
    receive = { m = R_CHAN }
    fair    = weak
  }
  transition "clock" {
    from = waiting
    to   = ticked
    when = length(R_CHAN) == 0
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
    set  = { attempts = Variant == endless_retries ? 0 : attempts + 1, delay_T = 0 }
    fair = weak
  }
  transition "retry" {
    from = timed_out
    to   = waiting
    when = attempts < Attempts
    send = { T_CHAN = conn_req }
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
    doc     = "From waiting, this is the tables' lost_ack."
    from    = [closed, waiting]
    to      = waiting
    receive = { m = T_CHAN }
    when    = m == conn_req
    set     = { R_active = Variant == eager_receiver }
    send    = { R_CHAN = conn_ack }
    fair    = weak
  }
  transition "clock" {
    from = waiting
    to   = ticked
    when = length(T_CHAN) == 0
    set  = { delay_R = delay_R + 1 }
    fair = weak
  }
  transition "ok" {
    from = ticked
    to   = waiting
    when = delay_R < Reset
    send = { R_CHAN = conn_ack }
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
    from    = waiting
    to      = open
    receive = { m = T_CHAN }
    when    = m == conn_conf
    set     = { R_active = true }
    fair    = weak
  }
  transition "discard" {
    from    = open
    to      = open
    receive = { m = T_CHAN }
    fair    = weak
  }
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

instance "reliable" {
  values = { Reset = 2, Attempts = 2, Capacity = 4, Loses = false, Reorders = false, Variant = faithful }
}
instance "lossy" {
  values = { Reset = 2, Attempts = 2, Capacity = 4, Loses = true, Reorders = true, Variant = faithful }
}
