# Paxos with majorities by size, for any number of acceptors and for a number too large to expand.
# expect: prove -p Acceptor=101 => exit=0 agreement=proved
# expect: prove => exit=0 agreement=proved
sort "Acceptor" {}
sort "Value" {}
param "Ballots" { type = nat }

var "promised" {
  doc  = "The highest ballot that each acceptor has joined, or 0."
  type = map(Acceptor, span(0, Ballots))
  init = 0
}
var "joined" {
  doc  = "Who has answered a ballot's first phase. The answer lists their earlier votes."
  type = map(span(1, Ballots), set(Acceptor))
  init = []
}
var "proposal" {
  type = map(span(1, Ballots), option(Value))
  init = none
}
var "voted" {
  type = map(span(1, Ballots), set(Acceptor))
  init = []
}
var "chosen" {
  type = set(Value)
  init = []
}

def "majority" {
  args  = { group = set(Acceptor) }
  value = 2 * length(group) > count([for a in Acceptor : true])
}
def "silent" {
  doc   = "No acceptor of the group voted in a ballot strictly between low and high."
  args  = { group = set(Acceptor), low = nat, high = nat }
  value = forall([for b in span(low + 1, high - 1) : intersection(group, voted[b]) == []])
}

event "Join" {
  choose = { a = Acceptor, b = span(1, Ballots) }
  when   = b > promised[a]
  set    = { promised[a] = b, joined[b] = union(joined[b], [a]) }
}
event "Propose" {
  doc    = "Proposes the value of the last ballot in which one of a majority voted, or any if none did."
  choose = { b = span(1, Ballots), quorum = set(Acceptor), last = span(0, b - 1), v = Value }
  when = [
    proposal[b] == none,
    majority(quorum),
    subset(quorum, joined[b]),
    silent(quorum, last, b),
    last == 0 || (intersection(quorum, voted[last]) != [] && proposal[last] == v),
  ]
  set = { proposal[b] = v }
}
event "Vote" {
  choose = { a = Acceptor, b = span(1, Ballots) }
  when   = [proposal[b] != none, b >= promised[a]]
  set    = { promised[a] = b, voted[b] = union(voted[b], [a]) }
}
event "Decide" {
  choose = { b = span(1, Ballots) }
  when   = majority(voted[b])
  set    = { chosen = union(chosen, [proposal[b]]) }
}

invariant "agreement" {
  doc    = "At most one value is chosen."
  forall = { v = chosen, w = chosen }
  holds  = v == w
}

invariant "chosen_by_majority" {
  forall = { v = chosen }
  holds  = exists([for b in span(1, Ballots) : proposal[b] == v && majority(voted[b])])
}
invariant "votes_follow_proposals" {
  forall = { b = span(1, Ballots), a = voted[b] }
  holds  = proposal[b] != none
}
invariant "promises_stand" {
  forall = { b = span(1, Ballots), a = joined[b] }
  holds  = promised[a] >= b
}
invariant "overruled_ballots_fail" {
  doc    = "If a later ballot proposes another value, a majority has left the earlier one without voting."
  forall = { b = span(1, Ballots), later = span(b + 1, Ballots) }
  holds = implies(
    proposal[later] != none && proposal[later] != proposal[b],
    majority([for a in Acceptor : a if promised[a] > b && !contains(voted[b], a)]),
  )
}
