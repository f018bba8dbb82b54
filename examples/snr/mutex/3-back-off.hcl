# Pederson, chapter II, example 3: a process that finds the other's flag up lowers its own and tries again.
# expect: explore => exit=1 states=32 exclusion=holds deadlock=holds entry1=violated entry2=violated no_livelock=violated

var "wants1" {
  type = bool
  init = false
}
var "wants2" {
  type = bool
  init = false
}

machine "P1" {
  states = [idle, asking, testing, yielding, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "claim" {
    from = asking
    to   = testing
    set  = { wants1 = true }
    fair = weak
  }
  transition "enter" {
    from = testing
    to   = critical
    when = !wants2
    fair = weak
  }
  transition "clash" {
    from = testing
    to   = yielding
    when = wants2
    fair = weak
  }
  transition "yield" {
    from = yielding
    to   = asking
    set  = { wants1 = false }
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
  states = [idle, asking, testing, yielding, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "claim" {
    from = asking
    to   = testing
    set  = { wants2 = true }
    fair = weak
  }
  transition "enter" {
    from = testing
    to   = critical
    when = !wants1
    fair = weak
  }
  transition "clash" {
    from = testing
    to   = yielding
    when = wants1
    fair = weak
  }
  transition "yield" {
    from = yielding
    to   = asking
    set  = { wants2 = false }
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
leads_to "no_livelock" {
  doc  = "It fails when the two back off in step."
  from = P1 == asking || P2 == asking
  to   = P1 == critical || P2 == critical
}
