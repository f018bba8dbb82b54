# expect: prove => exit=0 ordered=proved
var "low" {
  type = nat
  init = 0
}
var "high" {
  type = nat
  init = 0
}
var "marked" {
  type = map(nat, bool)
  init = false
}
event "Grow" { ensure = new.high > high && new.high <= high + 2 }
event "Mark" {
  ensure = [low < new.low, new.low <= high, forall([for n in nat : new.marked[n] == (marked[n] || low <= n && n < new.low)])]
}
invariant "ordered" { holds = [low <= high, forall([for n in nat : marked[n] == (n < low)])] }
