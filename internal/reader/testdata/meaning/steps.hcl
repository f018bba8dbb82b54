# run: => 2
record "R" {
  a = int
  b = int
}
var "l" {
  type = list(int)
  init = []
}
var "r" {
  type = option(R)
  init = { b = 2, a = 1 }
}
var "m" {
  type = map(span(0, 3), int)
  init = { for k in span(0, 3) : k => k + twice }
}
var "twice" {
  type = int
  init = 2 * length(l)
}
event "Go" {
  when = l == []
  set  = { r.a = r.b, r.b = r.a, m[[0, 3]] = 9 }
  do {
    for = { i = span(0, 2), j = span(0, i) }
    let = { d = i - j, q = 6 / d }
    if  = d != 0
    set = { l = concat(l, [q]) }
  }
  do { set = { l[0] = l[0] + r.a } }
}
invariant "done" { holds = l == [] || [l == [8, 3, 6], r == { a = 2, b = 1 }, m == { 0 = 9, 1 = 1, 2 = 2, 3 = 9 }] }
