# Tests come faster than a round trip, so a block can outwait several of them with no failure at all.
# expect: explore => exit=1 D2=violated:3 D0=violated:5
# expect-long: prove => exit=1 Send_Test_D/D2=not_inductive|violated D0=unknown|violated
refines = "../7.2-progress.hcl"

assume "hasty" { holds = [1 <= RTripDelay, RTripDelay < RoundTripDelay] }

instance "small" {
  values = {
    N      = 2, SW = 1, RW = 1, MaxDelay1 = 1, MaxDelay2 = 1, eps1 = 0, eps2 = 0, DataSet = 1
    Delay1 = 1, Delay2 = 1, MaxResponseTime = 2, RTripDelay = 1, MaxFailCount = 1
  }
  within = [s <= 1, a == 0, OutTimer == off || OutTimer <= 2]
}
