# Pairs (count, elapsed) within 0..4 that differ by at most max(1, eps * elapsed).
# At eps = 1/2 that adds (2, 4). At eps = 1 it adds (0, 2), (0, 3), (0, 4), (1, 3), (1, 4) and (4, 2) too.
# run: eps=0 => 13
# run: eps=1/2 => 14
# run: eps=1 => 20
param "eps" { type = real }
clock "P" { drift = eps }
var "t" {
  type = timer(P)
  init = 0
}
var "g" {
  type = timer
  init = 0
}
event "Restart" { set = { t = t > 2 ? 0 : t, g = t > 2 ? 0 : g } }
invariant "twin" { holds = [elapsed(t) == g, iff(t == g, t + 0 == g + 0), t != off] }
invariant "accurate" { holds = abs(t - elapsed(t)) <= max(1, eps * elapsed(t)) }
instance "small" { within = t <= 4 && g <= 4 }
