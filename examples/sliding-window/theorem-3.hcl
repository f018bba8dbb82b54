# Theorem 3: with E4 and E5 as guards, on the ideal timers, no cell is left open.
# expect-long: prove => exit=0 A0=proved implements=proved
refines = "4.8-windows.hcl"

refine "AcceptData" { when = [E4, E5] }
