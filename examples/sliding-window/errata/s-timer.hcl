# AcceptData of section 5.3, as printed, tests STimer and never starts it.
# expect-long: explore => exit=1 A0=violated:14
refines = "../5.3-spacing.hcl"

var "STimer" {
  type = timer(P1, outlasting(delta))
  init = off
}

refine "AcceptData" { when = STimer == off }

instance "small" {
  values   = { N = 3, SW = 1, RW = 1, MaxDelay1 = 0, MaxDelay2 = 0, eps1 = 0, DataSet = 1, delta = 1 }
  within   = [s <= N, r <= N + RW, length(z1) + length(z2) <= 2]
  saturate = 1
}
