# Pederson, chapter II, example 2, and the listing of chapter IV: a process raises its flag, and then waits.
# expect: explore => exit=1 states=21 exclusion=holds stuck=holds:4 deadlock=holds entry1=violated
# expect: explore -p Spins=false => exit=1 states=21 exclusion=holds deadlock=violated:4

param "Spins" {
  doc  = "Waiting is a step that changes nothing, as in the listing. It turns the deadlock into self-loops."
  type = bool
}

var "wants1" {
  type = bool
  init = false
}
var "wants2" {
  type = bool
  init = false
}

machine "P1" {
  states = [idle, asking, waiting, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "claim" {
    from = asking
    to   = waiting
    set  = { wants1 = true }
    fair = weak
  }
  transition "spin" {
    from = waiting
    to   = waiting
    when = Spins && wants2
  }
  transition "enter" {
    from = waiting
    to   = critical
    when = !wants2
    fair = weak
  }
  transition "work" {
    from = critical
    to   = leaving
    fair = weak
  }
  transition "release" {
    from = leaving
    to   = idle
    set  = { wants1 = false }
    fair = weak
  }
}

machine "P2" {
  states = [idle, asking, waiting, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "claim" {
    from = asking
    to   = waiting
    set  = { wants2 = true }
    fair = weak
  }
  transition "spin" {
    from = waiting
    to   = waiting
    when = Spins && wants1
  }
  transition "enter" {
    from = waiting
    to   = critical
    when = !wants1
    fair = weak
  }
  transition "work" {
    from = critical
    to   = leaving
    fair = weak
  }
  transition "release" {
    from = leaving
    to   = idle
    set  = { wants2 = false }
    fair = weak
  }
}

invariant "exclusion" { holds = !(P1 == critical && P2 == critical) }
leads_to "entry1" {
  from = P1 == asking
  to   = P1 == critical
}
leads_to "entry2" {
  from = P2 == asking
  to   = P2 == critical
}
reachable "stuck" { holds = P1 == waiting && P2 == waiting }

instance "listing" { values = { Spins = true } }
