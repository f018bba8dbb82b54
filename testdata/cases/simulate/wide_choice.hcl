# Choices and quantifiers far too wide to list are sampled, and a failing choice is lowered.
# expect: simulate --runs 100 => exit=1 small=violated:1 rare=violated:1 solved=violated:2 sparse=violated:1 natural=holds_within_bounds deadlock=holds_within_bounds
var "x" {
  type = nat
  init = 0
}
var "half" {
  type = nat
  init = 0
}
var "marked" {
  type = map(span(0, 4294967296), bool)
  init = false
}
event "Pick" {
  choose = { n = span(0, 4294967296) }
  set    = { x = n, marked[n] = true }
}
event "Halve" {
  choose = { n = span(0, 4294967296) }
  when   = 2 * n + 1 == x
  set    = { half = n }
}
invariant "small" { holds = x < 1000000 }
invariant "rare" { holds = x != 3141592653 }
invariant "solved" { holds = half < 100000 }
invariant "sparse" {
  forall = { k = span(5, 4294967296) }
  holds  = !marked[k]
}
invariant "natural" { holds = x >= 0 }
