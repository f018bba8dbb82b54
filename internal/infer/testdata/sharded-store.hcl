# A key-value store whose nodes hand keys to each other.
sort "Node" {}
sort "Key" {}
sort "Value" {}
param "home" { type = Node }
record "Transfer" {
  to    = Node
  key   = Key
  value = option(Value)
}
var "owned" {
  type = map(Node, set(Key))
  init = { for n in Node : n => [for k in Key : k if n == home] }
}
var "table" {
  type = map(Node, map(Key, option(Value)))
  init = none
}
var "transfers" {
  type = set(Transfer)
  init = []
}
event "Put" {
  choose = { n = Node, k = owned[n], v = Value }
  set    = { table[n][k] = v }
}
event "Reshard" {
  choose = { n = Node, k = owned[n], to = Node }
  set = {
    transfers   = union(transfers, [{ to = to, key = k, value = table[n][k] }])
    owned[n]    = difference(owned[n], [k])
    table[n][k] = none
  }
}
event "Adopt" {
  choose = { m = transfers }
  set = {
    transfers          = difference(transfers, [m])
    owned[m.to]        = union(owned[m.to], [m.key])
    table[m.to][m.key] = m.value
  }
}
invariant "one_copy" {
  forall = { p = Node, q = Node, k = Key }
  holds  = implies(table[p][k] != none && table[q][k] != none, p == q)
}
