# A guard confines the choice, so every value between its bounds must be tried.
# expect: explore => exit=1 never_halfway=violated:1

var "x" {
  type = nat
  init = 0
}

event "Jump" {
  choose = { to = nat }
  when   = [x == 0, to <= 5000]
  set    = { x = to }
}

invariant "never_halfway" { holds = x != 2500 }

terminal = true
