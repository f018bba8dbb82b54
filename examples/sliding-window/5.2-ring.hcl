# Section 5.2, the second implementation: one ring of timers, started by acknowledgements, serves for both E4
# and E5. The guard that reads it comes in two forms: 5.2-two-tests.hcl and 5.2-one-test.hcl.
refines = "5.0-clock.hcl"

var "ATimer" {
  type = map(span(0, N - 1), timer(P1, max(MDelay1, MDelay2)))
  init = off
}

def "E6" { value = implies(s >= N - RW, ATimeG[s - N + RW] > MaxDelay1) }

refine "AcceptData" { assert = [E6, E4, E5] } # what either guard must enforce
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

instance "small" {
  values   = { N = 2, SW = 1, RW = 1, MaxDelay1 = 1, MaxDelay2 = 0, eps1 = 0, DataSet = 1 }
  within   = s <= 3
  saturate = 5
}
