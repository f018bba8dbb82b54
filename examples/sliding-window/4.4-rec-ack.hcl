# Section 4.4: P1 computes how many blocks an acknowledgement covers, which is right if none in z2 is too old.
refines = "4.3-rec-d.hcl"

def "outstanding" { value = (vs - va) % N }

event "Rec_ACK" {
  entity  = P1
  receive = { m = z2 }
  let     = { i = (m.nr - va) % N }
  do {
    if  = 1 <= i && i <= outstanding
    set = { va = m.nr, a = a + i }
  }
}

invariant "B4" {
  forall = { m = z2 }
  holds  = [m.unr <= r, m.nr == m.unr % N]
}
invariant "A7" { holds = s - a <= N - 1 }
invariant "A8" {
  forall = { m = z2 }
  holds  = [s - N + 1 <= m.unr, m.unr <= r]
}

def "covered" {
  doc   = "How many blocks P1 takes the acknowledgement unr to cover."
  args  = { unr = int }
  value = (unr % N - va) % N
}
lemma "Lemma2" {
  forall = { unr = int }
  holds = [
    implies(a + 1 <= unr && unr <= s, 1 <= covered(unr) && covered(unr) <= outstanding && unr == a + covered(unr)),
    implies(s - N + 1 <= unr && unr <= a, covered(unr) == 0 || covered(unr) > outstanding),
    implies(unr == s - N && vs != va, 1 <= covered(unr) && covered(unr) <= outstanding && a + covered(unr) == s),
  ]
}
