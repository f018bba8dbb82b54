# Numbers that are negative, unbounded, rational, or too large for a word.
param "drift" { type = real }
param "Big" { type = int }
var "x" {
  type = int
  init = -3
}
var "wide" {
  type = span(-100000, 100000)
  init = 0
}
var "below" {
  type = span(-90000, -20000)
  init = -20000
}
var "huge" {
  type = nat
  init = 3
}
var "maybe" {
  type = option(int)
  init = none
}
event "Scale" {
  choose = { by = span(-3, 3) }
  when   = x * by < 50
  set    = { x = x * by + 7 / by, wide = wide * by - 40000 % by + 30000 }
}
event "Square" { set = { huge = huge * huge * 1000003 % Big } }
event "Drift" {
  when = abs(x) * drift <= max(1, wide * drift / 7000)
  set  = { below = below - 30000, maybe = x - 1 }
}
event "Take" { set = { x = min(maybe, -maybe), maybe = none } }
invariant "bounded" { holds = huge < Big && sum([for i in span(x, 40) : i * x]) != 77 }
invariant "found" { holds = first([for i in span(x, 60) : i if 100 / (i - 9) == -14]) > 0 }
instance "one" {
  values = { drift = 0.3, Big = 100000000000000000000000007 }
  within = abs(x) < 30
}
