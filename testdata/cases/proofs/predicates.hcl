# Events as predicates, and one that refines such an event.
# expect: prove => exit=0 ordered=proved Grow.refines=proved Mark.refines=proved
# expect: prove -p extra=3 => exit=2 says=slow
refines = "predicates_base.hcl"
param "extra" { type = nat }
assume "slow" { holds = extra <= 1 }
event "Grow" { set = { high = high + 1 + extra } }
event "Mark" {
  when = low < high
  set  = { marked[low] = true, low = low + 1 }
}
