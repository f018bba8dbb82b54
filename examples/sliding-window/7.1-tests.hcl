# Section 7.1 (Tables 7 to 9): P1 sends the oldest outstanding block again every RTripDelay, and P2 replies promptly.
# The paper's TestTimerG and SendACKTimerG are elapsed(TestTimer) and elapsed(SendACKTimer).
refines = "protocol.hcl"

param "RTripDelay" { type = nat }
param "MaxResponseTime" { type = nat }
param "eps2" { type = real }

def "MResponseTime" { value = floor((1 - eps2) * MaxResponseTime) - 1 }
assume "response" { holds = [0 <= eps2, eps2 < 1, MResponseTime >= 1] }

# The timer axioms: a clock waits for the event that is due.
clock "P2" {
  drift = eps2
  axiom = SendACKTimer == off || SendACKTimer < MResponseTime
}
refine "tick_P1" { when = TestTimer != RTripDelay } # one less in the paper; see the errata

var "TestTimer" {
  doc  = "The time since block a was last tested, or else since it became the oldest outstanding."
  type = timer(P1, RTripDelay)
  init = off
}
var "TestCount" {
  doc  = "How often block a has been tested. Table 7 never changes it; see the errata."
  type = nat
  init = 0
}
var "SendACKTimer" {
  doc  = "The time since the first block that still awaits a reply arrived."
  type = timer(P2, MResponseTime)
  init = off
}

refine "AcceptData" {
  let = { was_idle = vs == va }
  do {
    if  = was_idle
    set = { TestTimer = 0 }
  }
}
event "Send_Test_D" {
  refines = Send_D
  entity  = P1
  when    = [vs != va, TestTimer == RTripDelay]
  send    = { z1 = { data = Source[a], ns = va, uns = a } }
  set     = { DTimer[va] = 0, DTimeG[a] = 0, TestTimer = 0, TestCount = TestCount + 1 }
}
refine "Rec_ACK" {
  do {
    if  = a > a_before
    set = { TestTimer = va == vs ? off : 0, TestCount = 0 }
  }
}
refine "Rec_D" {
  do {
    if  = SendACKTimer == off # != in the paper; see the errata
    set = { SendACKTimer = 0 }
  }
}
refine "Send_ACK" { set = { SendACKTimer = off } }

invariant "testing" { holds = [iff(TestTimer != off, s > a), implies(s == a, TestCount == 0)] }
invariant "prompt" {
  doc   = "P2 replies within MaxResponseTime."
  holds = SendACK ? SendACKTimer < MResponseTime && elapsed(SendACKTimer) <= MaxResponseTime : SendACKTimer == off
}
