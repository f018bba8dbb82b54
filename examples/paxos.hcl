# Single-decree Paxos (Lamport, 1998), for any number of acceptors, values and ballots.
# Messages are recorded for ever, and may be read late, twice or never.
# expect: prove => exit=0 agreement=proved
# expect: explore => exit=0 agreement=holds decided=holds states=176664
# expect-long: explore -p Quorum=3 => exit=0 agreement=holds
sort "Acceptor" {}
sort "Value" {}
param "Ballots" { type = nat }
def "Ballot" { value = span(1, Ballots) }

# Any quorums will do, so long as each two share an acceptor. `explore` tries every such system.
sort "Quorum" {}
param "members" { type = map(Quorum, set(Acceptor)) }
assume "quorums_meet" {
  forall = { q = Quorum, r = Quorum }
  holds  = exists([for a in members[q] : contains(members[r], a)])
}

var "promised" {
  doc  = "The highest ballot that each acceptor has joined, or 0."
  type = map(Acceptor, span(0, Ballots))
  init = 0
}
var "joined" {
  doc  = "Who has answered a ballot's first phase. The answer lists their earlier votes."
  type = map(Ballot, set(Acceptor))
  init = []
}
var "proposal" {
  type = map(Ballot, option(Value))
  init = none
}
var "voted" {
  type = map(Ballot, set(Acceptor))
  init = []
}
var "chosen" {
  type = set(Value)
  init = []
}

def "silent" {
  doc   = "No acceptor of the group voted in a ballot strictly between low and high."
  args  = { group = set(Acceptor), low = nat, high = nat }
  value = forall([for b in span(low + 1, high - 1) : intersection(group, voted[b]) == []])
}

event "Join" {
  choose = { a = Acceptor, b = Ballot }
  when   = b > promised[a]
  set    = { promised[a] = b, joined[b] = union(joined[b], [a]) }
}
event "Propose" {
  doc    = "Proposes the value of the last ballot in which one of a quorum voted, or any if none did."
  choose = { b = Ballot, q = Quorum, last = span(0, b - 1), v = Value }
  when = [
    proposal[b] == none,
    subset(members[q], joined[b]),
    silent(members[q], last, b),
    last == 0 || (intersection(members[q], voted[last]) != [] && proposal[last] == v),
  ]
  set = { proposal[b] = v }
}
event "Vote" {
  choose = { a = Acceptor, b = Ballot }
  when   = [proposal[b] != none, b >= promised[a]]
  set    = { promised[a] = b, voted[b] = union(voted[b], [a]) }
}
event "Decide" {
  choose = { b = Ballot, q = Quorum }
  when   = subset(members[q], voted[b])
  set    = { chosen = union(chosen, [proposal[b]]) }
}

invariant "agreement" {
  doc    = "At most one value is chosen."
  forall = { v = chosen, w = chosen }
  holds  = v == w
}

invariant "chosen_by_quorum" {
  forall = { v = chosen }
  holds  = exists([for b in Ballot : proposal[b] == v && exists([for q in Quorum : subset(members[q], voted[b])])])
}
invariant "votes_follow_proposals" {
  forall = { b = Ballot, a = voted[b] }
  holds  = proposal[b] != none
}
invariant "promises_stand" {
  forall = { b = Ballot, a = joined[b] }
  holds  = promised[a] >= b
}
invariant "overruled_ballots_fail" {
  doc    = "If a later ballot proposes another value, a member of each quorum has left the earlier one without voting."
  forall = { b = Ballot, later = span(b + 1, Ballots), q = Quorum }
  holds = implies(
    proposal[later] != none && proposal[later] != proposal[b],
    exists([for a in members[q] : promised[a] > b && !contains(voted[b], a)]),
  )
}

reachable "decided" { holds = chosen != [] }

terminal = true # the ballots run out

instance "small" { values = { Acceptor = 3, Quorum = 2, Value = 2, Ballots = 2 } }
