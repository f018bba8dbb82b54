# Leader election in a ring of any size (Chang and Roberts, 1979). Each node sends its identifier to
# the next, and passes on only greater ones. A node whose identifier comes back is the leader.
# expect: prove => exit=0 one_leader=proved
# expect: explore => exit=0 one_leader=holds elected=holds states=19456
param "N" { type = int }
assume "ring" { holds = N >= 1 }

def "Node" { value = span(0, N - 1) }
record "Message" {
  to        = Node
  candidate = Node # stands for id[candidate]
}
channel "ring" {
  carries    = Message
  loses      = true
  duplicates = true
  reorders   = true
}

var "id" { type = map(Node, span(1, N)) }
initially "distinct" { holds = distinct_ids }
var "leaders" {
  type = set(Node)
  init = []
}

def "distinct_ids" {
  value = forall([for i in Node : forall([for j in span(0, i - 1) : id[i] != id[j]])])
}
def "next" {
  args  = { n = Node }
  value = n == N - 1 ? 0 : n + 1
}
def "passed" {
  doc   = "Going round from the candidate, n comes before the addressee of m."
  args  = { m = Message, n = Node }
  value = m.candidate < m.to ? m.candidate < n && n < m.to : m.candidate < n || n < m.to
}

event "Stand" {
  choose = { n = Node }
  send   = { ring = { to = next(n), candidate = n } }
}
event "Pass" {
  receive = { m = ring }
  when    = id[m.candidate] > id[m.to]
  send    = { ring = { to = next(m.to), candidate = m.candidate } }
}
event "Win" {
  receive = { m = ring }
  when    = id[m.candidate] == id[m.to]
  set     = { leaders = union(leaders, [m.to]) }
}

invariant "one_leader" {
  forall = { p = leaders, q = leaders }
  holds  = p == q
}

invariant "distinct" { holds = distinct_ids }
invariant "leader_is_greatest" {
  forall = { p = leaders, n = Node }
  holds  = id[n] <= id[p]
}
invariant "passed_are_less" {
  forall = { m = ring, n = Node }
  holds  = implies(passed(m, n), id[n] < id[m.candidate])
}

reachable "elected" { holds = leaders != [] }

instance "small" { values = { N = 4 } }
