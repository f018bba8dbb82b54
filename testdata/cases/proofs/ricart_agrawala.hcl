# Ricart and Agrawala's mutual exclusion, by counts of the messages between each two nodes.
# expect: prove -p learns=true => exit=0 mutex=proved
# expect: prove -p learns=false --depth 0 => exit=1 seen=not_inductive
param "learns" { type = bool }
param "N" { type = nat }
def "Node" { value = span(1, N) }
enum "Kind" { values = [request, reply] }
record "Msg" {
  kind  = Kind
  src   = Node
  dst   = Node
  stamp = nat
}
channel "net" {
  carries  = Msg
  reorders = true
}
enum "Pc" { values = [idle, want, cs] }
var "pc" {
  type = map(Node, Pc)
  init = idle
}
var "clock" {
  type = map(Node, nat)
  init = 0
}
var "mine" {
  type = map(Node, nat)
  init = 0
}
var "got" {
  type = map(Node, set(Node))
  init = []
}
var "deferred" {
  type = map(Node, set(Node))
  init = []
}
event "Ask" {
  choose = { n = Node }
  when   = pc[n] == idle
  set    = { pc[n] = want, mine[n] = clock[n] + 1, clock[n] = clock[n] + 1, got[n] = [] }
  do {
    for  = { m = Node }
    if   = m != n
    send = { net = { kind = request, src = n, dst = m, stamp = mine[n] } }
  }
}
def "before" {
  args  = { s = nat, a = Node, t = nat, b = Node }
  value = s < t || s == t && a < b
}
event "OnRequest" {
  receive = { m = net }
  when    = m.kind == request
  let     = { defer = pc[m.dst] != idle && before(mine[m.dst], m.dst, m.stamp, m.src) }
  set     = { clock[m.dst] = max(clock[m.dst], learns ? m.stamp : 0) }
  do {
    if  = defer
    set = { deferred[m.dst] = union(deferred[m.dst], [m.src]) }
  }
  do {
    if   = !defer
    send = { net = { kind = reply, src = m.dst, dst = m.src, stamp = 0 } }
  }
}
event "OnReply" {
  receive = { m = net }
  when    = m.kind == reply
  set     = { got[m.dst] = union(got[m.dst], [m.src]) }
}
event "Enter" {
  choose = { n = Node }
  when   = pc[n] == want && forall([for m in Node : m == n || contains(got[n], m)])
  set    = { pc[n] = cs }
}
event "Exit" {
  choose = { n = Node }
  when   = pc[n] == cs
  do {
    for  = { m = deferred[n] }
    send = { net = { kind = reply, src = n, dst = m, stamp = 0 } }
  }
  do { set = { pc[n] = idle, deferred[n] = [] } }
}
def "asks" {
  args  = { a = Node, b = Node }
  value = count([for m in net : m.kind == request && m.src == a && m.dst == b])
}
def "replies" {
  args  = { a = Node, b = Node }
  value = count([for m in net : m.kind == reply && m.src == b && m.dst == a])
}
invariant "one" {
  forall = { a = Node, b = Node }
  holds = (asks(a, b) + replies(a, b) + (contains(deferred[b], a) ? 1 : 0)
  + (pc[a] != idle && contains(got[a], b) ? 1 : 0) == (pc[a] != idle && a != b ? 1 : 0))
}
invariant "stamps" { holds = forall([for m in net : implies(m.kind == request, m.stamp == mine[m.src])]) }
invariant "all" {
  forall = { a = Node, b = Node }
  holds  = implies(pc[a] == cs && a != b, contains(got[a], b))
}
invariant "seen" {
  forall = { a = Node, b = Node }
  holds  = implies(pc[a] != idle && a != b && asks(a, b) == 0, clock[b] >= mine[a])
}
invariant "granted" {
  forall = { a = Node, b = Node }
  holds  = implies(pc[a] != idle && pc[b] != idle && (replies(a, b) > 0 || contains(got[a], b)), before(mine[a], a, mine[b], b))
}
invariant "mutex" {
  forall = { a = Node, b = Node }
  holds  = implies(pc[a] == cs && pc[b] == cs, a == b)
}
