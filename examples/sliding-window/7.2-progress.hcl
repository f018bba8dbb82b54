# Section 7.2: a block waits long only if the channels fail often. That needs tests at least a round trip apart,
# which real-time.hcl assumes. All variables here are auxiliary.
refines = "7.1-tests.hcl"

param "Delay1" { type = span(0, MaxDelay1) }
param "Delay2" { type = span(0, MaxDelay2) }
param "MaxFailCount" { type = nat }

def "RoundTripDelay" { value = Delay1 + Delay2 + MaxResponseTime }
def "TestTimerG" { value = elapsed(TestTimer) }

var "OutTimer" {
  doc  = "The time since block a became the oldest outstanding."
  type = timer(P1)
  init = off
}

# The course of the present test: the part of the paper's TnRecd and ACKSent that matters.
var "TestRecd" {
  doc  = "Whether block a has arrived since TestTimer was started."
  type = bool
  init = false
}
var "ACKSent" {
  doc  = "The ideal time since P2 replied to that."
  type = timer
  init = off
}

# The failures since block a became the oldest outstanding.
var "SCount1" {
  doc  = "Tests that did not arrive within Delay1."
  type = nat
  init = 0
}
var "SC2" {
  doc  = "Replies that did not arrive within Delay2."
  type = nat
  init = 0
}
var "LateStart" {
  doc  = "Whether Delay1 passed without block a before any test. Table 9 counts that in SCount1; see the errata."
  type = bool
  init = false
}
def "failures" { value = SCount1 + SC2 + (LateStart ? 1 : 0) }

refine "AcceptData" {
  do {
    if  = was_idle
    set = { OutTimer = 0 }
  }
}
refine "Send_Test_D" { set = { TestRecd = false, ACKSent = off } }
refine "Rec_D" { set = { TestRecd = TestRecd || m.uns == a } }
refine "Send_ACK" {
  do {
    if  = TestRecd && ACKSent == off
    set = { ACKSent = 0 }
  }
}
refine "Rec_ACK" {
  do {
    if  = a > a_before
    set = { OutTimer = va == vs ? off : 0, TestRecd = false, ACKSent = off, SCount1 = 0, SC2 = 0, LateStart = false }
  }
}
refine "tick" {
  let = { overdue = s > a && !TestRecd && TestTimerG == Delay1 }
  set = {
    SCount1   = SCount1 + (overdue && TestCount >= 1 ? 1 : 0)
    LateStart = LateStart || overdue && TestCount == 0
    SC2       = SC2 + (ACKSent == Delay2 ? 1 : 0)
  }
}

invariant "D0" {
  doc   = "A block is acknowledged within MaxFailCount test periods, unless the channels fail that often."
  holds = implies(OutTimer > MaxFailCount * RTripDelay, failures >= MaxFailCount)
}
invariant "D1" {
  holds = s > a ? OutTimer == TestCount * RTripDelay + TestTimer : OutTimer == off && !TestRecd && ACKSent == off
}

# The test is on its way; P2 owes a reply; the reply is on its way; the test has failed.
def "D2_1" { value = !TestRecd && ACKSent == off && TestTimerG <= Delay1 }
def "D2_2" { value = TestRecd && ACKSent == off && SendACK && TestTimerG <= Delay1 + elapsed(SendACKTimer) }
def "D2_3" { value = ACKSent <= Delay2 && ACKSent <= TestTimerG && TestTimerG <= Delay1 + MaxResponseTime + ACKSent }
def "D2_4" { value = TestTimerG >= min(Delay1, Delay2) + 1 && TestCount < failures }

invariant "D2" {
  doc   = "Stronger than the paper's by one failure, and true before the first test too: D0 needs both."
  holds = implies(s > a, (D2_1 || D2_2 || D2_3) && TestCount <= failures || D2_4)
}
invariant "replied" {
  doc   = "The reply to a test acknowledges it, so SC2 counts only what the paper counts."
  holds = [implies(TestRecd, r > a), implies(ACKSent != off, TestRecd)]
}

lemma "D0_by_tests" {
  doc   = "D0 for failures of real transmissions alone: it takes one more period."
  holds = implies(OutTimer > (MaxFailCount + 1) * RTripDelay, SCount1 + SC2 >= MaxFailCount)
}
