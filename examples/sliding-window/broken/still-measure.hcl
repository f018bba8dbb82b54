# L2 with a counter that nothing raises: its measure stands still while z2 loses every acknowledgement.
refines = "../6-liveness.hcl"

event "lose_z2" {
  fair     = weak
  fair_per = lost.unr > a
}
