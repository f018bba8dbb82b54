# Threads draw tickets, and enter in their order.
sort "Thread" {}
enum "Step" { values = [idle, waiting, critical] }
var "pc" {
  type = map(Thread, Step)
  init = idle
}
var "ticket" {
  type = map(Thread, nat)
  init = 0
}
var "next" {
  type = nat
  init = 0
}
var "serving" {
  type = nat
  init = 0
}
event "Take" {
  choose = { t = Thread }
  when   = pc[t] == idle
  set    = { pc[t] = waiting, ticket[t] = next, next = next + 1 }
}
event "Enter" {
  choose = { t = Thread }
  when   = [pc[t] == waiting, ticket[t] == serving]
  set    = { pc[t] = critical }
}
event "Leave" {
  choose = { t = Thread }
  when   = pc[t] == critical
  set    = { pc[t] = idle, serving = serving + 1 }
}
invariant "exclusion" {
  forall = { p = Thread, q = Thread }
  holds  = implies(pc[p] == critical && pc[q] == critical, p == q)
}
