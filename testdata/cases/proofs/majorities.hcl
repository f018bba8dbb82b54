# Two majorities of any number of voters meet. Two halves need not.
# expect: prove -p margin=1 => exit=0 one_winner=proved
# expect: prove -p margin=0 => exit=1 one_winner=violated:4
sort "Voter" {}
sort "Candidate" {}
param "margin" { type = span(0, 1) }
var "vote" {
  type = map(Voter, option(Candidate))
  init = none
}
var "winners" {
  type = set(Candidate)
  init = []
}
def "elected" {
  args  = { c = Candidate }
  value = 2 * count([for v in Voter : vote[v] == c]) >= length(Voter) + margin
}
event "Vote" {
  choose = { v = Voter, c = Candidate }
  when   = vote[v] == none
  set    = { vote[v] = c }
}
event "Win" {
  choose = { c = Candidate }
  when   = elected(c)
  set    = { winners = union(winners, [c]) }
}
invariant "one_winner" {
  forall = { a = winners, b = winners }
  holds  = a == b
}
invariant "deserved" { holds = forall([for c in winners : elected(c)]) }
