# A counterexample far from zero is found, and is not mistaken for a real violation.
# expect: prove => exit=1 Step/below=not_inductive below=not_inductive
var "x" {
  type = nat
  init = 0
}
var "log" {
  type = map(nat, bool)
  init = false
}
event "Step" { set = { x = x + 1, log[x] = true } }
invariant "below" { holds = x < 1000000 }
invariant "future" { holds = forall([for n in nat : implies(n >= x, !log[n])]) }
