# Section 5.3, the third implementation, as in TCP: one timer of P1 keeps new blocks apart.
# expect: prove => exit=0 A0=proved R9=proved implements=proved
# expect-long: explore => exit=0
refines = "5.3-spacing.hcl"

param "deltaM" { type = nat }
assume "pace" { holds = Theorem5 }
assume "margin" { holds = deltaM >= outlasting(delta) }

var "STimer" {
  type = timer(P1, deltaM)
  init = off
}

refine "AcceptData" {
  when = STimer == off
  set  = { STimer = 0 } # missing in the paper; see the errata
}

invariant "tracks" { holds = STimer != off ? elapsed(STimer) == STimerG : spaced }

instance "small" {
  values   = { N = 3, SW = 1, RW = 1, MaxDelay1 = 1, MaxDelay2 = 1, eps1 = 0, DataSet = 1, delta = 2, deltaM = 4 }
  within   = [s <= N, length(z1) + length(z2) <= 1]
  saturate = 6
}
