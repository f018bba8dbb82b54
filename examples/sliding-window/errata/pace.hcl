# The third implementation on the ideal clock, with a delta that Theorem 5 or section 1.1 allows as printed.
# expect-long: explore -p delta=2 => exit=1 A0=violated:18 A5=violated:24
refines = "../5.3-spacing.hcl"

assume "printed" {
  holds = [(N - RW - SW) * delta >= MaxDelay1, (N - 1 - SW) * delta >= MaxDelay2 || (N - RW - 1) * delta > MaxDelay2]
}

refine "AcceptData" { when = spaced }
