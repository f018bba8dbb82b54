# Section 5.2, the short form: if data may live as long as acknowledgements, one test is enough.
# expect: prove => exit=0 A0=proved AcceptData.assert=proved implements=proved
# expect-long: explore => exit=0
refines = "5.2-ring.hcl"

assume "data_outlives_acks" { holds = MaxDelay1 >= MaxDelay2 }

refine "AcceptData" { when = ATimer[(vs + RW) % N] == off }
