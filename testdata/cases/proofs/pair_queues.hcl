# A loop that appends to a queue for each peer, and slices of those queues.
# expect: prove -p skew=0 => exit=0 logged=proved
# expect: prove -p skew=1 => exit=1 logged=violated
sort "Node" {}
sort "Value" {}
param "skew" { type = span(0, 1) }
var "said" {
  type = map(Node, list(Value))
  init = []
}
var "heard" {
  type = map(Node, map(Node, list(Value)))
  init = []
}
var "queue" {
  type = map(Node, map(Node, list(Value)))
  init = []
}
event "Say" {
  choose = { p = Node, v = Value }
  set    = { said[p] = concat(said[p], [v]) }
  do {
    for = { q = Node }
    set = { queue[p][q] = concat(queue[p][q], [v]) }
  }
}
event "Hear" {
  choose = { p = Node, q = Node, n = span(1, length(queue[p][q])) }
  set = {
    heard[p][q] = concat(heard[p][q], [for i, v in queue[p][q] : v if i < n])
    queue[p][q] = [for i, v in queue[p][q] : v if i >= n + skew]
  }
}
invariant "logged" {
  forall = { p = Node, q = Node }
  holds  = said[p] == concat(heard[p][q], queue[p][q])
}
