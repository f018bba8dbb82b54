# Rec_ACK of section 4.1, as printed, needs some i in [1..s-a]. That of section 4.4 occurs without one.
# expect-long: explore => exit=1 Rec_ACK.assert=violated:6
refines = "../protocol.hcl"

refine "Rec_ACK" {
  let    = { choices = count([for k in span(1, s - a) : true]) }
  assert = choices >= 1
}
