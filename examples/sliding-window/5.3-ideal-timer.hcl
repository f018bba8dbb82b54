# Section 5.3 on the ideal clock, where delta is exactly the least time between new blocks (Theorem 5).
# expect-long: prove => exit=0 A0=proved implements=proved
# expect-long: explore => exit=0
refines = "5.3-spacing.hcl"

assume "pace" { holds = Theorem5 }

refine "AcceptData" { when = spaced }
