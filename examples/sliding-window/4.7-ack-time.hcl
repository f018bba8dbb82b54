# Section 4.7: the acknowledgements before a block have left z2 once MaxDelay2 has passed since P1 saw it acknowledged.
refines = "4.6-data-time.hcl"

var "RTimeG" {
  doc  = "Auxiliary: the ideal time since r passed each block."
  type = map(nat, timer)
  init = off
}
var "ATimeG" {
  doc  = "Auxiliary: the ideal time since a passed each block."
  type = map(nat, timer)
  init = off
}

refine "Rec_D" {
  let = { r_before = r }
  do { set = { RTimeG[span(r_before, r - 1)] = 0 } } # from r_before + 1 in the paper; see the errata
}
refine "Rec_ACK" {
  let = { a_before = a }
  do { set = { ATimeG[span(a_before, a - 1)] = 0 } }
}

def "E5" { value = implies(s >= N - 1, ATimeG[s - N + 1] > MaxDelay2) }

invariant "B7" {
  forall = { n = span(0, r - 1), later = span(n, r - 1) }
  holds  = RTimeG[n] >= RTimeG[later]
}
invariant "B8" {
  forall = { m = z2 }
  holds = [
    implies(m.unr < r, age(m) >= RTimeG[m.unr]),
    implies(m.unr >= 1, age(m) <= RTimeG[m.unr - 1]),
  ]
}
invariant "B9" {
  forall = { n = span(0, a - 1), later = span(n, a - 1) }
  holds  = ATimeG[n] >= ATimeG[later]
}
invariant "A12" { holds = forall([for n in span(0, a - 1) : ATimeG[n] <= RTimeG[n]]) }
invariant "A13" { holds = forall([for n in span(0, s - N) : ATimeG[n] > MaxDelay2]) }
invariant "B16" {
  doc    = "No block is sent once acknowledged. Appendix B proves this without stating it."
  forall = { n = span(0, a - 1) }
  holds  = DTimeG[n] >= ATimeG[n] || DTimeG[n] == off
}
