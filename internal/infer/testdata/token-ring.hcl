# One token goes round a ring of any size.
param "N" { type = int }
assume "ring" { holds = N >= 2 }
def "Node" { value = span(0, N - 1) }
enum "Mode" { values = [idle, holding, critical] }
channel "wire" { carries = Node }
var "mode" {
  type = map(Node, Mode)
  init = { for n in Node : n => n == 0 ? holding : idle }
}
event "Enter" {
  choose = { n = Node }
  when   = mode[n] == holding
  set    = { mode[n] = critical }
}
event "Pass" {
  choose = { n = Node }
  when   = mode[n] != idle
  set    = { mode[n] = idle }
  send   = { wire = (n + 1) % N }
}
event "Take" {
  receive = { n = wire }
  set     = { mode[n] = holding }
}
invariant "exclusion" {
  forall = { p = Node, q = Node }
  holds  = implies(mode[p] == critical && mode[q] == critical, p == q)
}
