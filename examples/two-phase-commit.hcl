# Two-phase commit among any number of participants, over links that lose, duplicate and reorder.
# expect: prove => exit=0 agreement=proved
# expect: explore => exit=0 agreement=holds all_commit=holds states=1802
sort "Participant" {}
enum "Phase" { values = [working, prepared, committed, aborted] }

channel "votes" {
  doc        = "Participants that are prepared to commit."
  carries    = Participant
  loses      = true
  duplicates = true
  reorders   = true
}
channel "decisions" {
  doc        = "A broadcast: a message may stay for the next participant."
  carries    = Phase
  loses      = true
  duplicates = true
  reorders   = true
}

var "phase" {
  type = map(Participant, Phase)
  init = working
}
var "decision" {
  type = option(Phase)
  init = none
}
var "ready" {
  doc  = "Whose votes the coordinator has."
  type = set(Participant)
  init = []
}

event "Prepare" {
  choose = { p = Participant }
  when   = phase[p] == working || phase[p] == prepared
  set    = { phase[p] = prepared }
  send   = { votes = p }
}
event "Refuse" {
  choose = { p = Participant }
  when   = phase[p] == working
  set    = { phase[p] = aborted }
}
event "Learn" {
  choose  = { p = Participant }
  receive = { outcome = decisions }
  set     = { phase[p] = outcome }
}

event "Collect" {
  receive = { p = votes }
  set     = { ready = union(ready, [p]) }
}
event "Commit" {
  when = [decision == none, forall([for p in Participant : contains(ready, p)])]
  set  = { decision = committed }
}
event "Abort" {
  when = decision == none
  set  = { decision = aborted }
}
event "Announce" {
  when = decision != none
  send = { decisions = decision }
}

invariant "agreement" {
  doc    = "No participant commits while another aborts."
  forall = { p = Participant, q = Participant }
  holds  = !(phase[p] == committed && phase[q] == aborted)
}

invariant "announced" {
  forall = { outcome = decisions }
  holds  = decision == outcome
}
invariant "decided" { holds = decision != working && decision != prepared }
invariant "commit_is_unanimous" {
  forall = { p = Participant }
  holds = [
    implies(phase[p] == committed, decision == committed),
    implies(decision == committed, contains(ready, p)),
  ]
}
invariant "votes_bind" {
  forall = { p = Participant }
  holds = implies(
    contains(votes, p) || contains(ready, p),
    phase[p] != working && (phase[p] != aborted || decision == aborted),
  )
}

reachable "all_commit" { holds = forall([for p in Participant : phase[p] == committed]) }

instance "small" { values = { Participant = 3 } }
