# P2 may put off its reply for ever.
refines = "../6-liveness.hcl"

refine "Send_ACK" { fair = none }
