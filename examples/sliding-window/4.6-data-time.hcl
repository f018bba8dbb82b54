# Section 4.6: a block has left z1 once MaxDelay1 has passed since it was last sent.
refines = "4.5-accept.hcl"

var "DTimeG" {
  doc  = "Auxiliary: the ideal time since each block was last sent."
  type = map(nat, timer)
  init = off
}

refine "Send_D" { set = { DTimeG[a + i] = 0 } }

def "expired" {
  args  = { n = nat }
  value = DTimeG[n] > MaxDelay1 || DTimeG[n] == off
}
def "E4" { value = implies(s >= N - RW, expired(s - N + RW)) }

invariant "B6" {
  forall = { m = z1 }
  holds  = age(m) >= DTimeG[m.uns]
}
invariant "A11" { holds = forall([for n in span(0, s - N + RW - 1) : expired(n)]) }
