# Without condition (b), which is E4, an old copy of a block outlives its sequence number and is delivered again.
# expect: explore => exit=1 A0=violated:10 implements=violated
refines = "../4.8-windows.hcl"

refine "AcceptData" { when = E5 }

instance "small" {
  values   = { N = 2, SW = 1, RW = 1, MaxDelay1 = 1, MaxDelay2 = 0, DataSet = 1 }
  within   = [s <= 2, r <= 3]
  saturate = 2
}
