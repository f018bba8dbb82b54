# Section 5.2, second form: if data may live as long as acknowledgements, one test of the ring implies the other.
refines = "5.2-one-ring.hcl"

assume "data_outlives_acks" { holds = MaxDelay1 >= MaxDelay2 }

event "AcceptData" {
  entity = P1
  choose = { data = DataSet }
  when   = [outstanding <= SW - 1, ATimer[(vs + RW) % N] == off]
  set    = { Source[s] = data, s = s + 1, vs = (vs + 1) % N }
}

invariant "in_order" {
  doc    = "The timers go off in the order in which they were started."
  forall = { n = span(max(0, s - N + 1), a - 1), later = span(n, a - 1) }
  holds  = ATimer[n % N] == off || ATimer[n % N] >= ATimer[later % N]
}
invariant "unused" { holds = forall([for n in span(a, N - 1) : ATimer[n] == off]) }
