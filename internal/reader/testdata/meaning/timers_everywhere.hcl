# A tick raises timers wherever they are stored, and a bounded one goes from its limit to off.
# run: => 4
record "R" { t = timer(ideal, 2) }
var "t" {
  type = timer(ideal, 2)
  init = 0
}
var "r" {
  type = option(R)
  init = { t = 0 }
}
var "m" {
  type = map(nat, list(R))
  init = [{ t = 0 }]
}
var "s" {
  type = set(timer(ideal, 2))
  init = [0, off]
}
invariant "together" { holds = [r.t == t, m[5][0].t == t, s == [t, off]] }
invariant "off_is_unordered" { holds = iff(t == off, !(t < 1) && !(t >= 1) && !(1 > t) && !(t <= t)) }
reachable "expires" { holds = t == off }
