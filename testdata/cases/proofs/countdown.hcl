# Leads-to by induction, by another claim, and under strong fairness; and hints that must not pass.
# expect: prove => exit=1 drains=proved ends=proved opens=proved stuck=unknown|violated no_measure=unknown weak_is_not_enough=unknown|violated
var "left" { type = nat }
var "open" {
  type = bool
  init = false
}
var "done" {
  type = bool
  init = false
}
var "slipped" {
  type = bool
  init = false
}
initially "few" { holds = left <= 3 }
event "Count" {
  fair = weak
  when = left > 0
  set  = { left = left - 1 }
}
event "Flip" {
  fair = weak
  set  = { open = !open }
}
event "Finish" {
  fair = strong
  when = open && left == 0
  set  = { done = true }
}
event "Slip" {
  fair = weak
  when = open
  set  = { slipped = true }
}
leads_to "drains" {
  from    = true
  to      = left == 0
  via     = Count
  measure = left
}
leads_to "opens" {
  from = true
  to   = open
}
leads_to "ends" {
  from = true
  to   = done
  stage "counting" {
    holds = left > 0
    by    = drains
  }
  stage "waiting" {
    holds = left == 0
    via   = Finish
    by    = opens
  }
}
leads_to "no_measure" {
  from = true
  to   = left == 0
  via  = Count
}
leads_to "stuck" {
  from    = true
  to      = left == 7
  via     = Flip
  measure = left
}
leads_to "weak_is_not_enough" {
  from = open
  to   = slipped
  via  = Slip
}
