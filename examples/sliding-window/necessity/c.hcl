# Without condition (c), which is E5, an old acknowledgement is taken for that of a block that P2 has not seen.
# expect: explore => exit=1 A1=violated:14
refines = "../4.8-windows.hcl"

refine "AcceptData" { when = E4 }

instance "small" {
  values   = { N = 2, SW = 1, RW = 1, MaxDelay1 = 0, MaxDelay2 = 1, DataSet = 1 }
  within   = s <= 3
  saturate = 2
}
