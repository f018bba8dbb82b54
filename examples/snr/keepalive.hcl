# The cure for the premature disconnect of Modes 0 and 1: T3 sends control packets in every mode, and R2
# resets scount on each. Without time any silence is possible, so this spec has a clock and a bounded delay.
# expect: prove -p Silent=false => exit=0 stays_connected=proved
# expect: explore => exit=0 states=89
# expect: explore -p Silent=true => exit=1 stays_connected=violated:7

param "Period" {
  doc  = "The longest interval between two control packets, in clock ticks."
  type = nat
}
param "Delay" {
  doc  = "The longest time in transit. The channel loses nothing."
  type = nat
}
param "Lim" { type = nat }
param "Silent" {
  doc  = "T3 never sends, as in Pederson's Modes 0 and 1."
  type = bool
}
assume "period" { holds = Period >= 1 }

enum "Packet" { values = [t_state] }
channel "T_CHAN" {
  carries  = Packet
  reorders = true
  lifetime = Delay
}

var "since_sent" {
  type = timer
  init = 0
}
var "scount" {
  type = timer
  init = 0
}

machine "T3" {
  states = [running]
  transition "report" {
    from = running
    to   = running
    when = [!Silent, since_sent >= 1]
    send = { T_CHAN = t_state }
    set  = { since_sent = 0 }
  }
}

machine "R2" {
  states = [open, disconnected]
  transition "update" {
    from    = open
    to      = open
    receive = { m = T_CHAN }
    set     = { scount = 0 }
  }
  transition "disconnect" {
    from = open
    to   = disconnected
    when = scount >= Lim
  }
}

event "tick" { when = [R2 == open, scount < Lim, Silent || since_sent < Period] }

terminal = R2 == disconnected

invariant "stays_connected" { holds = implies(Lim > Period + Delay, R2 == open) }
invariant "heard" {
  holds = [
    since_sent <= Period,
    scount != off,
    scount <= since_sent || exists([for m in T_CHAN : scount <= Period + age(m)]),
  ]
}

instance "small" { values = { Period = 2, Delay = 3, Lim = 6, Silent = false } }
