# Rec_D of Table 8, as printed, starts SendACKTimer only if it is running. So it never runs, and no reply is ever due.
# expect-long: explore => exit=1 reply_is_timed=violated:3
refines = "../real-time.hcl"

var "Printed" {
  type = timer(P2, MResponseTime)
  init = off
}
refine "Rec_D" { set = { Printed = Printed != off ? 0 : Printed } }

invariant "reply_is_timed" { holds = implies(SendACK, Printed != off) }
