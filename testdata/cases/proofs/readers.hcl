# Many counts over one sort, and what a count of one says about two members.
# expect: prove -p patient=true => exit=0 counted=proved alone=proved
# expect: prove -p patient=false => exit=1 counted=proved exclusive=violated
sort "Client" {}
param "patient" { type = bool }
enum "Stage" { values = [idle, queued, reading, writing, done] }
var "stage" {
  type = map(Client, Stage)
  init = idle
}
var "tally" {
  type = map(Stage, int)
  init = { for s in Stage : s => s == idle ? length(Client) : 0 }
}
def "at" {
  args  = { s = Stage }
  value = count([for c in Client : stage[c] == s])
}
event "Queue" {
  choose = { c = Client }
  when   = stage[c] == idle
  set    = { stage[c] = queued, tally[idle] = tally[idle] - 1, tally[queued] = tally[queued] + 1 }
}
event "Enter" {
  choose = { c = Client, s = [reading, writing] }
  when   = [stage[c] == queued, tally[writing] == 0, s == reading || tally[reading] == 0 || !patient]
  set    = { stage[c] = s, tally[queued] = tally[queued] - 1, tally[s] = tally[s] + 1 }
}
event "Leave" {
  choose = { c = Client }
  when   = stage[c] == reading || stage[c] == writing
  set    = { stage[c] = done, tally[stage[c]] = tally[stage[c]] - 1, tally[done] = tally[done] + 1 }
}
invariant "counted" {
  forall = { s = Stage }
  holds  = tally[s] == at(s)
}
invariant "whole" { holds = at(idle) + at(queued) + at(reading) + at(writing) + at(done) == length(Client) }
invariant "exclusive" { holds = at(writing) == 0 || at(writing) == 1 && at(reading) == 0 }
lemma "alone" {
  forall = { a = Client, b = Client }
  holds  = implies(stage[a] == writing && a != b, stage[b] != writing && stage[b] != reading)
}
