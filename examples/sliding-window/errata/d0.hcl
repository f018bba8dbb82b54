# D0 with SCount1 as the text defines it, for test transmissions only. The first is not sent until a period has passed.
# expect-long: explore => exit=1 D0_printed=violated:11
refines = "../real-time.hcl"

invariant "D0_printed" { holds = implies(OutTimer > MaxFailCount * RTripDelay, SCount1 + SC2 >= MaxFailCount) }
