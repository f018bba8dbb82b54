# The counters of section 6.2 as the paper has them, one for each block. Those of 6-liveness.hcl are never
# greater, so its claims imply the paper's. This file is for explore: prove knows too little of sums over spans.
# expect-long: explore => exit=0 never_greater=holds_within_bounds L0_printed=holds_within_bounds
refines = "6-liveness.hcl"

var "DCounts" {
  type = map(nat, nat)
  init = 0
}
var "LCounts1" {
  type = map(nat, nat)
  init = 0
}
var "LCounts2" {
  type = map(nat, nat)
  init = 0
}
def "sum1" {
  args  = { from = nat }
  value = sum([for k in span(from, s - 1) : LCounts1[k]])
}
def "sum2" { value = sum([for k in span(a + 1, s) : LCounts2[k]]) }

refine "Send_D" {
  do {
    for = { n = span(a, s - 1) }
    set = { DCounts[n] = n == a + i ? 0 : DCounts[n] + 1 }
  }
}
refine "Rec_D" { set = { LCounts1[m.uns] = 0 } }
refine "lose_z1" { set = { LCounts1[lost.uns] = lost.uns >= a ? LCounts1[lost.uns] + 1 : LCounts1[lost.uns] } }
refine "lose_z2" { set = { LCounts2[lost.unr] = lost.unr > a ? LCounts2[lost.unr] + 1 : LCounts2[lost.unr] } }

invariant "never_greater" {
  holds = [DCount <= DCounts[a], LCount1 <= LCounts1[a], LCountLater <= sum1(a + 1), LC2 <= sum2]
}

leads_to "L0_printed" {
  forall = { n = nat }
  from   = s > a && a == n
  to     = a > n || DCounts[a] >= m0 || LCounts1[a] + sum1(a + 1) >= m1 || sum2 >= m2
  by     = L0
}

instance "small" {
  values = { N = 3, SW = 2, RW = 1, MaxDelay1 = 0, MaxDelay2 = 0, eps1 = 0, DataSet = 1, m0 = 1, m1 = 1, m2 = 1 }
  within = [
    s <= 2 && length(z1) + length(z2) <= 1,
    forall([for n in span(0, s) : DCounts[n] <= m0 && LCounts1[n] <= m1 && LCounts2[n] <= m2]),
  ]
  saturate = 3
}
