# The third implementation on the ideal clock, with a delta that Theorem 5 or section 1.1 allows as printed.
refines = "../5.3-spacing.hcl"

assume "printed" {
  holds = [(N - RW - SW) * delta >= MaxDelay1, (N - 1 - SW) * delta >= MaxDelay2 || (N - RW - 1) * delta > MaxDelay2]
}

refine "AcceptData" { when = spaced }

instance "divisor" {
  values   = { N = 5, SW = 3, RW = 1, MaxDelay1 = 0, MaxDelay2 = 2, eps1 = 0, DataSet = 1, delta = 1 }
  within   = [s <= N, length(z1) + length(z2) <= 2]
  saturate = 3
}
instance "equality" {
  values   = { N = 3, SW = 1, RW = 1, MaxDelay1 = 2, MaxDelay2 = 2, eps1 = 0, DataSet = 1, delta = 2 }
  within   = [s <= N, r <= N + RW, length(z1) + length(z2) <= 2]
  saturate = 3
}
