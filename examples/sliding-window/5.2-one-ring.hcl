# Section 5.2, the second implementation: one ring of timers, started by acknowledgements, serves for both E4 and E5.
refines = "5.0-clock.hcl"

var "ATimer" {
  type = map(span(0, N - 1), timer(P1, max(MDelay1, MDelay2)))
  init = off
}

def "past" {
  args  = { n = int, count = int }
  value = ATimer[n % N] == off || ATimer[n % N] > count
}

refine "AcceptData" { when = [past(vs + RW, MDelay1), past(vs + 1, MDelay2)] }
refine "Rec_ACK" {
  do {
    for = { n = span(a_before, a - 1) }
    set = { ATimer[n % N] = 0 }
  }
}

invariant "B14" {
  doc    = "As in the first implementation, for the longer of the two lifetimes."
  forall = { n = span(max(0, s - N + 1), a - 1) }
  holds  = ATimer[n % N] != off ? elapsed(ATimer[n % N]) == ATimeG[n] : ATimeG[n] > max(MaxDelay1, MaxDelay2)
}

def "E6" { value = implies(s >= N - RW, ATimeG[s - N + RW] > MaxDelay1) }
lemma "enforces_E6" { holds = implies(outstanding <= SW - 1 && past(vs + RW, MDelay1), E6) }
lemma "E6_implies_E4" { holds = implies(outstanding <= SW - 1 && E6, E4) }

instance "small" {
  values   = { N = 2, SW = 1, RW = 1, MaxDelay1 = 1, MaxDelay2 = 0, eps1 = 0, DataSet = 1 }
  within   = s <= 3
  saturate = 5
}
