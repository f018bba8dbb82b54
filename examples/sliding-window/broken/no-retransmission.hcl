# P1 sends each block once only, so one loss is for ever.
refines = "../6-liveness.hcl"

refine "Send_D" { when = DTimeG[a + i] == off }
