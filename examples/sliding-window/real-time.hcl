# Section 7, complete: the first implementation with a bound on how long a block waits.
# expect: prove => exit=0 D0=proved D1=proved D2=proved D0_by_tests=proved Send_Test_D.refines=proved implements=proved
# expect-long: explore => exit=0 D0=holds_within_bounds time_is_up=holds
refines = "7.2-progress.hcl"

assume "period" {
  doc   = "The paper leaves out the margin of 2; see the errata."
  holds = RTripDelay >= outlasting(RoundTripDelay)
}

# The bound would be empty if none of these could happen.
reachable "a_test_is_sent" { holds = TestCount >= 1 }
reachable "a_test_is_lost" { holds = SCount1 >= 1 }
reachable "a_reply_is_lost" { holds = TestCount >= 1 && SC2 >= 1 }
reachable "time_is_up" { holds = OutTimer > MaxFailCount * RTripDelay }
reachable "a_block_gets_through" { holds = a >= 1 }

instance "small" {
  values = {
    N      = 2, SW = 1, RW = 1, MaxDelay1 = 1, MaxDelay2 = 1, eps1 = 0, eps2 = 0, DataSet = 1
    Delay1 = 0, Delay2 = 0, MaxResponseTime = 2, RTripDelay = 4, MaxFailCount = 1
  }
  within = [s <= 1, OutTimer == off || OutTimer <= 6, forall([for n in span(0, a - 1) : ATimeG[n] <= 1])]
}
