# Loops of symbolic length: one that writes each key from itself, one that adds up, and one whose last turn wins.
# expect: prove -p step=1 => exit=0 level=proved total=proved last=proved
# expect: prove -p step=2 => exit=1 level=violated:1 last=proved
param "N" { type = nat }
param "step" { type = nat }
var "round" {
  type = nat
  init = 0
}
var "seen" {
  type = map(span(1, N), nat)
  init = 0
}
var "sum" {
  type = nat
  init = 0
}
var "latest" {
  type = int
  init = 0
}
event "Round" {
  set = { round = round + 1 }
  do {
    for = { j = span(1, N) }
    set = { seen[j] = seen[j] + step, latest = j }
  }
}
event "Add" {
  set = { sum = 0 }
  do {
    for = { j = span(1, N) }
    set = { sum = sum + 1 }
  }
}
invariant "level" { holds = forall([for j in span(1, N) : seen[j] == round]) }
invariant "total" { holds = sum == 0 || sum == N }
invariant "last" { holds = latest == (round > 0 ? N : 0) }
