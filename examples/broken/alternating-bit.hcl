# The alternating bit with a sender that takes any acknowledgement for the one it awaits.
# expect: prove => exit=1 in_order=violated
# expect: explore => exit=1 in_order=violated:7
refines = "../alternating-bit.hcl"

event "Advance" {
  receive = { m = acks }
  set     = { acked = acked + 1 }
}
