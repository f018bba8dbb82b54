# Leader election by terms and majorities, in the manner of Raft. A vote that makes a majority is the hard step.
# expect: prove => exit=0 one=proved
sort "Node" {}
enum "Role" { values = [follower, candidate, leader] }
record "Vote" {
  from = Node
  to   = Node
  term = nat
}
record "Server" {
  role  = Role
  term  = nat
  voted = option(Node)
  votes = set(Node)
}
channel "net" {
  carries    = Vote
  loses      = true
  reorders   = true
  duplicates = true
}
var "srv" {
  type = map(Node, Server)
  init = { role = follower, term = 0, voted = none, votes = [] }
}
var "cast" {
  type = map(Node, map(nat, option(Node)))
  init = none
}
event "Timeout" {
  choose = { n = Node }
  set    = { srv[n] = { role = candidate, term = srv[n].term + 1, voted = n, votes = [n] }, cast[n][srv[n].term + 1] = n }
}
event "Grant" {
  choose = { n = Node, c = Node }
  let    = { t = srv[c].term }
  when   = [srv[c].role == candidate, t > srv[n].term || t == srv[n].term && srv[n].voted == none]
  set    = { srv[n] = { role = follower, term = t, voted = c, votes = [] }, cast[n][t] = c }
  send   = { net = { from = n, to = c, term = t } }
}
event "Count" {
  receive = { v = net }
  when    = srv[v.to].role == candidate && srv[v.to].term == v.term
  set     = { srv[v.to].votes = union(srv[v.to].votes, [v.from]) }
  do {
    if  = 2 * length(srv[v.to].votes) > length(Node)
    set = { srv[v.to].role = leader }
  }
}
invariant "one" {
  forall = { a = Node, b = Node }
  holds  = implies(srv[a].role == leader && srv[b].role == leader && srv[a].term == srv[b].term, a == b)
}
invariant "maj" { holds = forall([for n in Node : implies(srv[n].role == leader, 2 * length(srv[n].votes) > length(Node))]) }
invariant "votes" { holds = forall([for n in Node : forall([for v in srv[n].votes : cast[v][srv[n].term] == n])]) }
invariant "msgs" { holds = forall([for v in net : cast[v.from][v.term] == v.to]) }
invariant "future" {
  forall = { n = Node, t = nat }
  holds  = implies(cast[n][t] != none, t < srv[n].term || t == srv[n].term && srv[n].voted != none)
}
