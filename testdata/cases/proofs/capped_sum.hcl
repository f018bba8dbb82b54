# A sum lies between its extremes times the size of its domain, and grows by a term with that domain.
# expect: prove -p spare=0 => exit=0 capped=proved running=proved
# expect: prove -p spare=1 => exit=1 capped=violated running=proved
param "N" { type = nat }
param "Cap" { type = nat }
param "spare" { type = span(0, 1) }
var "load" { type = map(span(1, N), span(0, Cap + spare)) }
var "done" {
  type = span(0, N)
  init = 0
}
var "total" {
  type = nat
  init = 0
}
event "Add" {
  when = done < N
  set  = { done = done + 1, total = total + load[done + 1] }
}
invariant "running" { holds = total == sum([for i in span(1, done) : load[i]]) }
lemma "capped" { holds = sum([for i in span(1, N) : load[i]]) <= N * Cap }
