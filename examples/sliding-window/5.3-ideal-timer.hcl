# Section 5.3 on the ideal clock, where delta is exactly the least time between new blocks (Theorem 5).
refines = "5.3-spacing.hcl"

assume "pace" { holds = Theorem5 }

refine "AcceptData" { when = spaced }
