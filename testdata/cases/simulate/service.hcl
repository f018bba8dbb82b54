# What steps.hcl is to implement.
# expect: simulate --runs 5 => exit=0
var "count" {
  type = nat
  init = 0
}
event "Count" { set = { count = count + 1 } }
