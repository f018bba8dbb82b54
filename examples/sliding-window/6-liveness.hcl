# Section 6.2: the oldest outstanding block is acknowledged in the end, unless P1 passes it over m0 times
# in a row, or z1 loses m1 blocks in a row, or z2 loses m2 acknowledgements. The stages are the paper's.
# expect: prove => exit=0 L1=proved L2=proved L0=proved
# expect: explore => exit=0 L1=holds_within_bounds L2=holds_within_bounds L0=holds_within_bounds
refines = "protocol.hcl"

param "m0" { type = nat }
param "m1" { type = nat }
param "m2" { type = nat }

# Auxiliary. The counters speak of block a, and start again when it is acknowledged.
# None is ever greater than the paper's counter at n = a.
var "DCount" {
  doc  = "Sends of later blocks since block a was last sent."
  type = nat
  init = 0
}
var "LCount1" {
  doc  = "Losses of block a since it last arrived."
  type = nat
  init = 0
}
var "LCountLater" {
  doc  = "Losses of later blocks since one of them last arrived."
  type = nat
  init = 0
}
def "LC1" { value = LCount1 + LCountLater }
var "LC2" {
  doc  = "Losses of acknowledgements of block a."
  type = nat
  init = 0
}

enum "Standing" { values = [acknowledged, oldest, newer] }
def "standing" {
  args  = { uns = nat }
  value = uns < a ? acknowledged : uns == a ? oldest : newer
}

refine "Send_D" {
  fair = weak
  set  = { DCount = i == 0 ? 0 : DCount + 1 }
}
refine "Send_ACK" { fair = weak }
refine "Rec_D" {
  set = { LCount1 = m.uns == a ? 0 : LCount1, LCountLater = m.uns > a ? 0 : LCountLater }
}
refine "Rec_ACK" {
  do {
    if  = a > a_before
    set = { DCount = 0, LCount1 = 0, LCountLater = 0, LC2 = 0 }
  }
}

# No message stays in a channel for ever. Losing other kinds of message does not discharge that duty.
refine "lose_z1" {
  fair     = weak
  fair_per = standing(lost.uns)
  set      = { LCount1 = LCount1 + (lost.uns == a ? 1 : 0), LCountLater = LCountLater + (lost.uns > a ? 1 : 0) }
}
refine "lose_z2" {
  fair     = weak
  fair_per = lost.unr > a
  set      = { LC2 = LC2 + (lost.unr > a ? 1 : 0) }
}

def "unreceived" {
  args  = { n = nat }
  value = s > r && r == a && a == n
}
def "received" {
  args  = { n = nat }
  value = r > a && a == n
}
def "in_z1" {
  args  = { kind = Standing }
  value = exists([for m in z1 : standing(m.uns) == kind])
}
def "ack_in_z2" { value = exists([for m in z2 : m.unr > a]) }

leads_to "L1" {
  forall  = { n = nat }
  from    = unreceived(n)
  to      = received(n) || DCount >= m0 || LCount1 >= m1
  measure = [m1 - LCount1, in_z1(oldest) ? 0 : m0 - DCount]

  stage "M0" {
    holds = unreceived(n)
    via   = Send_D
  }
  stage "M3" {
    holds = [unreceived(n), in_z1(oldest)]
    via   = lose_z1
    key   = oldest
  }
}

leads_to "L2" {
  forall  = { n = nat }
  from    = received(n)
  to      = a > n || LC1 >= m1 || LC2 >= m2
  measure = [m2 - LC2, SendACK || ack_in_z2 ? 0 : m1 - LC1]

  stage "M0" {
    holds = received(n)
    via   = Send_D
  }
  stage "M2, a newer block" {
    holds = [received(n), in_z1(newer)]
    via   = lose_z1
    key   = newer
  }
  stage "M2, block n" {
    holds = [received(n), in_z1(oldest)]
    via   = lose_z1
    key   = oldest
  }
  stage "M3" {
    holds = [received(n), SendACK]
    via   = Send_ACK
  }
  stage "M5" {
    holds = [received(n), ack_in_z2]
    via   = lose_z2
    key   = true
  }
}

leads_to "L0" {
  forall = { n = nat }
  from   = s > a && a == n
  to     = a > n || DCount >= m0 || LC1 >= m1 || LC2 >= m2

  stage "before delivery" {
    holds = unreceived(n)
    by    = L1
  }
  stage "after delivery" {
    holds = received(n)
    by    = L2
  }
}

instance "small" {
  values   = { N = 3, SW = 2, RW = 1, MaxDelay1 = 0, MaxDelay2 = 0, eps1 = 0, DataSet = 1, m0 = 2, m1 = 2, m2 = 2 }
  within   = [s <= 2, DCount <= m0, LC1 <= m1, LC2 <= m2]
  saturate = 3
}
