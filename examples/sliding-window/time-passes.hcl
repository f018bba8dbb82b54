# No timer axiom stops the clocks for good: if the events that they wait for occur, ticks go on for ever.
# The claim has no hints, so it is for explore alone.
# expect-long: explore => exit=0 time_passes=holds_within_bounds
refines = "real-time.hcl"

var "odd" {
  doc  = "Whether an odd number of ideal ticks has passed."
  type = bool
  init = false
}

refine "tick" {
  fair = strong
  set  = { odd = !odd }
}
refine "tick_P1" { fair = strong }
refine "tick_P2" { fair = strong }
refine "Send_Test_D" { fair = weak }
refine "Send_ACK" { fair = weak }
refine "lose_z1" {
  fair     = weak
  fair_per = age(lost)
}
refine "lose_z2" {
  fair     = weak
  fair_per = age(lost)
}

leads_to "time_passes" {
  forall = { now = bool }
  from   = odd == now
  to     = odd != now
}
