# TRUMP with a budget of losses, all on the data link, as few as the stale bitmap needs.
# expect: explore => exit=1 acked_was_received=violated:24 complete=violated:25 states=14780
# expect: explore -p MaxLosses=1 => exit=0 states=4008
# expect: explore -p Lose=false -p Reord=true -p Capacity=3 --first => exit=1 acked_was_received=violated:19
# expect: explore -p ClearBitmap=true => exit=0 states=21516
# expect: explore -p ClearBitmap=true -p Packets=5 => exit=0 states=39586
refines = "protocol.hcl"

param "MaxLosses" { type = nat }
var "losses" {
  type = span(0, MaxLosses)
  init = 0
}

refine "lose_requests" {
  when = losses < MaxLosses
  set  = { losses = losses + 1 }
}
refine "lose_replies" { when = false }

instance "stale_bitmap" {
  values = {
    Packets     = 4
    Bitmap      = 8
    Capacity    = 2
    MaxLosses   = 2
    Lose        = true
    Reord       = false
    Selack      = true
    RecvErrs    = false
    Implicit    = false
    ClearBitmap = false
    HeedError   = false
    RepeatSyn   = false
  }
}
