# Section 5: P1 cannot read the ideal timers. All three implementations use its own, drifting clock.
refines = "4.8-windows.hcl"

param "eps1" { type = real }
assume "drift" { holds = eps1 >= 0 }
clock "P1" { drift = eps1 }

def "outlasting" {
  doc   = "A count that a timer of P1 reaches only after more than `time` ideal ticks."
  args  = { time = int }
  value = 2 + ceil((1 + eps1) * time)
}
def "MDelay1" { value = outlasting(MaxDelay1) }
def "MDelay2" { value = outlasting(MaxDelay2) }
