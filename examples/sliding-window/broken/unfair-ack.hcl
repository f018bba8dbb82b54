# P2 may put off its reply for ever.
# expect: explore => exit=1 L1=holds_within_bounds L2=violated L0=violated
# expect-long: prove => exit=1|3 L1=proved L2=unknown|violated L0=unknown|violated
refines = "../6-liveness.hcl"

refine "Send_ACK" { fair = none }
