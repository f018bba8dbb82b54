# Table 7 as printed: a test leaves TestCount as it is, and no event starts TestTimerG.
# expect-long: explore => exit=1 D1=violated:9 started_at=violated:1
refines = "../real-time.hcl"

event "Send_Test_D" {
  entity = P1
  when   = [vs != va, TestTimer == RTripDelay]
  send   = { z1 = { data = Source[a], ns = va, uns = a } }
  set    = { DTimer[va] = 0, DTimeG[a] = 0, TestTimer = 0 }
}

var "Printed" {
  type = timer
  init = off
}
invariant "started_at" { holds = implies(s > a, Printed == TestTimerG) }
