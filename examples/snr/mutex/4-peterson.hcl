# Pederson, chapter II, example 4: Peterson's algorithm. The process that came last gives way.
# expect: explore => exit=0 states=42 exclusion=holds entry1=holds entry2=holds deadlock=holds
# expect: explore -p GivesWay=false => exit=1 exclusion=violated:8

param "GivesWay" {
  doc  = "If false, the broken twin: a process names the other as the last to come."
  type = bool
}

var "last" {
  type = span(1, 2)
  init = 1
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
  states = [idle, asking, claimed, waiting, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "claim" {
    from = asking
    to   = claimed
    set  = { wants1 = true }
    fair = weak
  }
  transition "give_way" {
    from = claimed
    to   = waiting
    set  = { last = GivesWay ? 1 : 2 }
    fair = weak
  }
  transition "enter" {
    from = waiting
    to   = critical
    when = !wants2 || last != 1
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
  states = [idle, asking, claimed, waiting, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "claim" {
    from = asking
    to   = claimed
    set  = { wants2 = true }
    fair = weak
  }
  transition "give_way" {
    from = claimed
    to   = waiting
    set  = { last = GivesWay ? 2 : 1 }
    fair = weak
  }
  transition "enter" {
    from = waiting
    to   = critical
    when = !wants1 || last != 2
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

instance "peterson" { values = { GivesWay = true } }
