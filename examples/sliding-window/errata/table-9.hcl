# Table 9 as printed keeps TestTimer below RTripDelay, where a test is due. D0 then holds because time stops.
# expect-long: explore => exit=1 time_passes=violated D0=holds_within_bounds
refines = "../time-passes.hcl"

refine "tick_P1" { when = TestTimer == off || TestTimer + 1 < RTripDelay }
