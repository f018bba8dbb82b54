# Without condition (a), P1 accepts a block while block s - N + RW is unacknowledged. It then sends that
# one again, and P2 takes it for the block N later.
# expect: explore => exit=1 A0=violated:13 implements=violated
refines = "../4.8-windows.hcl"

event "AcceptData" {
  entity = P1
  choose = { data = DataSet }
  when   = [E4, E5]
  set    = { Source[s] = data, s = s + 1, vs = (vs + 1) % N }
}

instance "small" {
  values   = { N = 3, SW = 1, RW = 2, MaxDelay1 = 0, MaxDelay2 = 0, DataSet = 1 }
  within   = [s <= 3, r <= 4]
  saturate = 1
}
