# The proof needs total == n * n, which is of no form that is tried.
var "n" {
  type = nat
  init = 0
}
var "total" {
  type = nat
  init = 0
}
event "Add" { set = { total = total + n + n + 1, n = n + 1 } }
invariant "never" { holds = total != 1000001 }
