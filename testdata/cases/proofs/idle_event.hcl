# expect: prove => exit=0 says=Never
var "x" {
  type = nat
  init = 0
}
event "Step" { set = { x = x + 2 } }
event "Never" {
  when = x % 2 == 1
  set  = { x = 1 }
}
invariant "even" { holds = x % 2 == 0 }
