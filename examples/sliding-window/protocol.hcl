# The first implementation of Shankar and Lam (section 5.1, Tables 1 to 6): P1 enforces E4 and E5
# with two rings of timers on its own, drifting clock. The rest is built up in 4.1-image.hcl to 5.0-clock.hcl.
# expect: prove => exit=0 A0=proved A4=proved A5=proved B12=proved Lemma7=proved implements=proved defined=proved
# expect: prove -p N=2 => exit=0
# expect: prove -p N=8 -p SW=4 -p RW=4 => exit=0
# expect: prove -p N=2^32 => exit=0
# expect-long: prove --solver cvc5 => exit=0
# expect-long: prove --cross-check => exit=0
# expect: explore --instance wide => exit=0 implements=holds_within_bounds
# expect-long: refine => exit=0 Rec_D.refines=proved Rec_ACK.refines=proved implements=proved
refines = "5.0-clock.hcl"

var "DTimer" {
  type = map(span(0, N - 1), timer(P1, MDelay1))
  init = off
}
var "ATimer" {
  type = map(span(0, N - 1), timer(P1, MDelay2))
  init = off
}

refine "AcceptData" {
  when = [DTimer[(vs + RW) % N] == off, ATimer[(vs + 1) % N] == off]
}
refine "Send_D" { set = { DTimer[(va + i) % N] = 0 } }
refine "Rec_ACK" {
  do {
    for = { n = span(a_before, a - 1) }
    set = { ATimer[n % N] = 0 }
  }
}

invariant "B12" {
  forall = { n = span(max(0, s - N + RW), s - 1) }
  holds  = DTimer[n % N] != off ? elapsed(DTimer[n % N]) == DTimeG[n] : expired(n)
}
invariant "B13" {
  forall = { n = span(s, max(s + RW - 1, N - 1)) }
  holds  = DTimer[n % N] == off
}
invariant "B14" {
  forall = { n = span(max(0, s - N + 1), a - 1) }
  holds  = ATimer[n % N] != off ? elapsed(ATimer[n % N]) == ATimeG[n] : ATimeG[n] > MaxDelay2
}
invariant "B15" {
  forall = { n = span(a, max(s, N - 1)) }
  holds  = ATimer[n % N] == off
}
invariant "unsent" {
  doc   = "Fact (ii) of Appendix B, which B12 needs."
  holds = forall([for n in nat : implies(n >= s, DTimeG[n] == off)])
}

lemma "Lemma6" { holds = implies(DTimer[(vs + RW) % N] == off, E4) }
lemma "Lemma7" {
  doc   = "The paper omits the first condition, which AcceptData tests too; see the errata."
  holds = implies(outstanding <= SW - 1 && ATimer[(vs + 1) % N] == off, E5)
}

instance "small" {
  values   = { N = 2, SW = 1, RW = 1, MaxDelay1 = 1, MaxDelay2 = 1, eps1 = 0, DataSet = 1 }
  within   = [s <= 3, r <= 4]
  saturate = 5
}
instance "wide" {
  doc      = "Windows of two blocks, which can arrive out of order, with two values to tell apart."
  values   = { N = 4, SW = 2, RW = 2, MaxDelay1 = 0, MaxDelay2 = 0, eps1 = 0, DataSet = 2 }
  within   = s <= 2
  saturate = 4
}
