# Pederson, chapter II, example 1: a process tests the other's flag, and only then raises its own.
# His C1 = 0 is wants1 here.
# expect: explore => exit=1 states=25 exclusion=violated:6 deadlock=holds

var "wants1" {
  type = bool
  init = false
}
var "wants2" {
  type = bool
  init = false
}

machine "P1" {
  states = [idle, asking, cleared, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "test" {
    from = asking
    to   = cleared
    when = !wants2
    fair = weak
  }
  transition "claim" {
    from = cleared
    to   = critical
    set  = { wants1 = true }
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
  states = [idle, asking, cleared, critical, leaving]
  transition "ask" {
    from = idle
    to   = asking
  }
  transition "test" {
    from = asking
    to   = cleared
    when = !wants1
    fair = weak
  }
  transition "claim" {
    from = cleared
    to   = critical
    set  = { wants2 = true }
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
