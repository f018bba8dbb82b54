# RTripDelay as printed, with no margin: a clock that is one tick ahead starts a test before the last has failed.
# expect-long: explore => exit=1 D2=violated:7 D0=violated:12
refines = "../7.2-progress.hcl"

assume "printed" { holds = RTripDelay == ceil((1 + eps1) * RoundTripDelay) }

instance "small" {
  values = {
    N      = 2, SW = 1, RW = 1, MaxDelay1 = 0, MaxDelay2 = 0, eps1 = 0, eps2 = 0, DataSet = 1
    Delay1 = 0, Delay2 = 0, MaxResponseTime = 2, RTripDelay = 2, MaxFailCount = 1
  }
  within = [s <= 1, a == 0, OutTimer == off || OutTimer <= 5]
}
