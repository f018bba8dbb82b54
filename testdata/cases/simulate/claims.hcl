# Each kind of claim, with its shortest run. What no run reached is unknown, not false.
# expect: simulate --runs 50 => exit=1 below=violated:4 odd=violated:3 Check.assert=violated:3 defined=violated:6 high=holds:5 never=unknown grows=not_checked
var "x" {
  type = span(0, 5)
  init = 0
}
var "noise" {
  type = nat
  init = 0
}
event "Up" { set = { x = x + 1 } }
event "Down" {
  when = x > 0
  set  = { x = x - 1 }
}
event "Noise" { set = { noise = noise + 1 } }
event "Check" { assert = x != 2 }
invariant "below" { holds = x < 4 }
lemma "odd" { holds = x != 3 }
reachable "high" { holds = x == 5 }
reachable "never" { holds = x == 6 }
leads_to "grows" {
  from = x == 0
  to   = x == 1
}
