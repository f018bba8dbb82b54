# P1 sends each block once only, so one loss is for ever.
# expect: explore => exit=1 L1=violated L2=violated L0=violated
# expect-long: prove => exit=1|3 Send_D/L1=not_inductive L0=unknown|violated
refines = "../6-liveness.hcl"

refine "Send_D" { when = DTimeG[a + i] == off }
