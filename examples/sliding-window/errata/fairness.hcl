# The fairness of section 6.1: every event that is enabled again and again occurs, with whichever outcome.
# expect-long: explore => exit=1 L1=violated
refines = "../6-liveness.hcl"

refine "AcceptData" { fair = strong }
refine "Send_D" { fair = strong }
refine "Rec_D" { fair = strong }
refine "Send_ACK" { fair = strong }
refine "Rec_ACK" { fair = strong }
refine "tick" { fair = strong }
refine "tick_P1" { fair = strong }
refine "lose_z1" {
  fair     = strong
  fair_per = true
}
refine "lose_z2" {
  fair     = strong
  fair_per = true
}
