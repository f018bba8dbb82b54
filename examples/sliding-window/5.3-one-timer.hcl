# Section 5.3, the third implementation, as in TCP: one timer of P1 keeps new blocks apart.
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
