# L2 with a counter that nothing raises: its measure stands still while z2 loses every acknowledgement.
# expect: explore => exit=1 L2=violated L0=violated
# expect: prove => exit=1 lose_z2/L2=not_inductive L0=unknown|violated
refines = "../6-liveness.hcl"

event "lose_z2" {
  fair     = weak
  fair_per = lost.unr > a
}
