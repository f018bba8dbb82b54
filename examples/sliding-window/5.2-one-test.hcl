# Section 5.2, the short form: if data may live as long as acknowledgements, one test is enough.
refines = "5.2-ring.hcl"

assume "data_outlives_acks" { holds = MaxDelay1 >= MaxDelay2 }

refine "AcceptData" { when = ATimer[(vs + RW) % N] == off }
