# Peterson's mutual exclusion for two processes.
enum "Pc" { values = [idle, want, wait, crit] }
def "P" { value = span(0, 1) }
var "pc" {
  type = map(P, Pc)
  init = idle
}
var "flag" {
  type = map(P, bool)
  init = false
}
var "turn" { type = P }
event "A" {
  choose = { p = P }
  when   = pc[p] == idle
  set    = { flag[p] = true, pc[p] = want }
}
event "B" {
  choose = { p = P }
  when   = pc[p] == want
  set    = { turn = 1 - p, pc[p] = wait }
}
event "C" {
  choose = { p = P }
  when   = pc[p] == wait && (!flag[1 - p] || turn == p)
  set    = { pc[p] = crit }
}
event "D" {
  choose = { p = P }
  when   = pc[p] == crit
  set    = { pc[p] = idle, flag[p] = false }
}
invariant "mutex" { holds = !(pc[0] == crit && pc[1] == crit) }
