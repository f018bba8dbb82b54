# A run reads `terminal` only in a state with no step. A proof does not know which states those are.
# expect: explore -p stops=false => exit=0
# expect: explore -p stops=true => exit=1 defined=violated
# expect: prove -p stops=false => exit=1
param "stops" { type = bool }
var "done" {
  type = option(bool)
  init = none
}
event "Idle" { when = !stops }
terminal = done
