# Pederson's four attempts at mutual exclusion (chapter II). The second is his listing of chapter IV.
# expect: explore -p Algorithm=test_first => exit=1 states=25 exclusion=violated:6 deadlock=holds
# expect: explore -p Algorithm=claim_first => exit=1 states=21 exclusion=holds deadlock=violated:4
# expect: explore -p Algorithm=claim_first -p Spins=true => exit=1 states=21 exclusion=holds deadlock=holds no_livelock=violated
# expect: explore -p Algorithm=back_off => exit=1 states=32 exclusion=holds deadlock=holds no_starvation=violated no_livelock=violated
# expect: explore => exit=0 states=42 exclusion=holds deadlock=holds no_starvation=holds no_livelock=holds
# expect: explore -p Algorithm=selfish => exit=1 exclusion=violated:8

enum "Attempt" {
  values = [
    test_first,  # wait until the other's flag is down, and then raise one's own
    claim_first, # raise one's flag, and then wait
    back_off,    # as claim_first, but lower the flag and try again instead of waiting
    peterson,    # as claim_first, but only the process that came last waits
    selfish,     # the broken twin of peterson: a process names the other as the last to come
  ]
}
param "Algorithm" { type = Attempt }
param "Spins" {
  doc  = "Waiting is a step that changes nothing, as in the listing. A deadlock is then a state with only self-loops."
  type = bool
}

enum "Line" { values = [idle, asking, cleared, claimed, waiting, yielding, critical, leaving] }

var "at" {
  type = map(span(1, 2), Line)
  init = idle
}
var "wants" {
  doc  = "Pederson's C1 = 0 is wants[1]."
  type = map(span(1, 2), bool)
  init = false
}
var "last" {
  type = span(1, 2)
  init = 1
}

def "takes_turns" { value = Algorithm == peterson || Algorithm == selfish }
def "free" {
  args  = { p = int }
  value = !wants[3 - p] || takes_turns && last != p
}

event "ask" {
  doc    = "Not fair: a process may stay away for ever."
  choose = { p = span(1, 2) }
  when   = at[p] == idle
  set    = { at[p] = asking }
}
event "test" {
  choose   = { p = span(1, 2) }
  when     = [Algorithm == test_first, at[p] == asking, free(p)]
  set      = { at[p] = cleared }
  fair     = weak
  fair_per = p
}
event "claim" {
  choose   = { p = span(1, 2) }
  when     = at[p] == (Algorithm == test_first ? cleared : asking)
  set      = { wants[p] = true, at[p] = Algorithm == test_first ? critical : takes_turns ? claimed : waiting }
  fair     = weak
  fair_per = p
}
event "give_way" {
  choose   = { p = span(1, 2) }
  when     = at[p] == claimed
  set      = { last = Algorithm == selfish ? 3 - p : p, at[p] = waiting }
  fair     = weak
  fair_per = p
}
event "enter" {
  choose   = { p = span(1, 2) }
  when     = [at[p] == waiting, free(p) || Spins || Algorithm == back_off]
  set      = { at[p] = free(p) ? critical : Algorithm == back_off ? yielding : waiting }
  fair     = weak
  fair_per = p
}
event "work" {
  choose   = { p = span(1, 2) }
  when     = at[p] == critical
  set      = { at[p] = leaving }
  fair     = weak
  fair_per = p
}
event "release" {
  choose   = { p = span(1, 2) }
  when     = at[p] == leaving || at[p] == yielding
  set      = { wants[p] = false, at[p] = at[p] == leaving ? idle : asking }
  fair     = weak
  fair_per = p
}

invariant "exclusion" { holds = !(at[1] == critical && at[2] == critical) }
leads_to "no_starvation" {
  forall = { p = span(1, 2) }
  from   = at[p] == asking
  to     = at[p] == critical
}
leads_to "no_livelock" {
  from = at[1] == asking || at[2] == asking
  to   = at[1] == critical || at[2] == critical
}

instance "peterson" { values = { Algorithm = peterson, Spins = false } }
