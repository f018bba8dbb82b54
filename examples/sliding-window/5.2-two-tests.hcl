# Section 5.2, the general form: P1 tests one timer of the ring for each lifetime.
# expect: prove => exit=0 A0=proved AcceptData.assert=proved implements=proved
# expect-long: explore => exit=0
refines = "5.2-ring.hcl"

def "past" {
  args  = { n = int, count = int }
  value = ATimer[n % N] == off || ATimer[n % N] > count
}

refine "AcceptData" { when = [past(vs + RW, MDelay1), past(vs + 1, MDelay2)] }
