# Sets as masks and in pools, lists, and sets of sets.
sort "Node" {}
record "Pair" {
  who  = Node
  flag = option(bool)
}
var "nodes" {
  type = set(Node)
  init = []
}
var "pairs" {
  type = set(Pair)
  init = []
}
var "low" {
  type = set(span(0, 3))
  init = [1]
}
var "high" {
  type = set(span(2, 5))
  init = []
}
var "numbers" {
  type = set(nat)
  init = []
}
var "quorums" {
  type = set(set(Node))
  init = []
}
var "log" {
  type = list(Pair)
  init = []
}
event "Join" {
  choose = { n = Node, f = option(bool) }
  when   = !contains(nodes, n)
  set    = { nodes = union(nodes, [n]), pairs = union(pairs, [{ who = n, flag = f }]) }
}
event "Log" {
  choose = { p = pairs }
  set    = { log = concat(log, [p]), pairs = difference(pairs, [p]) }
}
event "Edit" {
  choose = { i = span(0, 2) }
  set    = { log[i].flag = true }
}
event "Pop" { set = { log = tail(log), nodes = difference(nodes, [head(log).who]) } }
event "Shift" { set = { high = [for n in low : n + 2 if n != 2], low = length(high) > 1 ? [0, 2] : union(low, high) } }
event "Mix" {
  when = subset(intersection(low, high), [2, 3]) && low != high
  set  = { numbers = union(numbers, low), low = difference(span(0, 3), low) }
}
event "Gather" {
  when = length(quorums) < 2
  set  = { quorums = union(quorums, [nodes, [for p in pairs : p.who]]) }
}
invariant "counted" { holds = count([for p in log : contains(nodes, p.who)]) + length([for n in low : n % 2]) <= 3 }
invariant "nested" { holds = forall([for q in quorums : exists([for n in q : contains(nodes, n)]) || q == []]) }
reachable "full" { holds = numbers == span(0, 3) }
instance "two" {
  values = { Node = 2 }
  within = length(log) <= 2
}
