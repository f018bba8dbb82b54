# Section 5.3: if new blocks are at least delta apart, the old ones have had time to die. Nothing here keeps
# them apart yet: 5.3-ideal-timer.hcl and 5.3-one-timer.hcl do.
refines = "5.0-clock.hcl"

param "delta" { type = nat }

def "Theorem5" {
  doc   = "The bound on delta, which the paper states with >=; see the errata."
  value = (N - RW - SW) * delta > MaxDelay1 && (N - 1 - SW) * delta > MaxDelay2
}

var "STimerG" {
  doc  = "Auxiliary: the ideal time since the last block was accepted."
  type = timer
  init = off
}
def "spaced" { value = STimerG == off || STimerG >= delta }

refine "AcceptData" { set = { STimerG = 0 } }

invariant "started" { holds = iff(STimerG == off, s == 0) }
invariant "R9" {
  doc    = "With R4: block n was acknowledged before block n + SW was accepted, and each since has taken delta."
  forall = { n = span(0, s - 1 - SW) }
  holds  = ATimeG[n] > max(MaxDelay1, MaxDelay2) || ATimeG[n] >= STimerG + (s - 1 - SW - n) * delta
}

instance "hurried" {
  doc    = "The runs that test delta hardest: a block is acknowledged in the tick in which it is sent, and old copies linger."
  values = { N = 3, SW = 1, RW = 1, MaxDelay1 = 2, MaxDelay2 = 2, eps1 = 0, DataSet = 1, delta = 3 }
  within = [
    s <= N + 1 && r <= s + RW && length(z1) + length(z2) <= 2,
    forall([for n in span(a, s - 1) : DTimeG[n] == off || DTimeG[n] == 0]),
  ]
  saturate = 7
}
