# TRUMP as Toomey lists it: core.hcl, with his order of retransmission, and the claim that the sender stops.
# expect: explore --instance printed => exit=1 sender_stops=violated
# expect: explore -p HeedError=false -p Packets=1 -p Lose=false -p Reord=false -p Implicit=false => exit=1 sender_stops=violated:15
# expect: explore -p RepeatSyn=false -p Packets=1 -p Reord=false -p RecvErrs=false => exit=1 sender_stops=violated:5
# expect: explore -p Capacity=3 => exit=0 acked_was_received=holds sender_stops=holds states=231416
# expect: explore -p Packets=3 -p Bitmap=2 => exit=0 acked_was_received=holds sender_stops=holds states=432632
# expect: explore -p Packets=28 -p Capacity=3 -p Lose=false -p Reord=false -p Selack=false -p RecvErrs=false -p Implicit=false => exit=0 acked_was_received=holds sender_stops=holds states=1571
# expect: explore -p Packets=250 -p Capacity=3 -p Lose=false -p Reord=false -p Selack=false -p RecvErrs=false -p Implicit=false => exit=0 acked_was_received=holds sender_stops=holds states=5123
# expect-long: explore -p Packets=250 -p Capacity=3 -p Lose=false -p Reord=false => exit=0 acked_was_received=holds sender_stops=holds states=182541
# expect-long: explore -p Packets=4 => exit=0 acked_was_received=holds sender_stops=holds states=13053874
# expect-long: explore -p Packets=3 -p ClearBitmap=false => exit=0 states=1974638
refines = "core.hcl"

var "in_transit" {
  doc  = "The packets sent and not acknowledged, least recently sent first."
  type = list(Seq)
  init = []
}
var "overdue" {
  doc  = "How many of them, from the head, are taken for lost: the position of Toomey's `lost` pointer."
  type = span(0, Packets)
  init = 0
}

refine "sender.open_implicitly" { set = { in_transit = [0] } }
refine "sender.send_data" {
  doc  = "A lost packet, or else a new one, or else the one that has waited longest (lines 303 to 339)."
  let  = { fresh = overdue == 0 && notsent < Packets }
  when = n == (fresh ? notsent : head(in_transit))
  set = {
    in_transit = concat(fresh ? in_transit : tail(in_transit), [n])
    overdue    = max(0, overdue - 1)
  }
  fair = weak
}
refine "sender.take_ack" {
  doc = "A packet that overtakes a lower one marks it, and all ahead of it, as lost (lines 215 to 283)."
  do {
    for = { n = span(r.base, r.top) }
    do {
      if  = contains(confirmed(r), n) && contains(in_transit, n)
      let = { at = first([for i, m in in_transit : i if m == n]) }
      set = {
        in_transit = [for m in in_transit : m if m != n]
        overdue    = at > 0 && in_transit[at - 1] < n ? at : at < overdue ? overdue - 1 : overdue
      }
    }
  }
  fair = weak
}

invariant "queue" {
  doc = "The list is empty just when all that was sent is acknowledged (lines 299 and 359)."
  holds = [
    overdue <= length(in_transit),
    length(in_transit) + length(acked) == notsent,
    forall([for n in in_transit : n < notsent && !contains(acked, n)]),
  ]
}

# Toomey allows 20 losses a link. Here there may be any number, but for liveness they must end.
var "losing" {
  type = bool
  init = Lose
}
event "losses_end" {
  when = losing
  set  = { losing = false }
}
refine "lose_requests" { when = losing }
refine "lose_replies" { when = losing }

# Each end keeps taking its steps. The receiver need never refuse, unless it has already.
refine "sender.open" { fair = weak }
refine "sender.send_setup" { fair = weak }
refine "sender.connect" { fair = weak }
refine "sender.abort" { fair = weak }
refine "sender.finish" { fair = weak }
refine "sender.close" { fair = weak }
refine "sender.send_teardown" { fair = weak }
refine "sender.closed" { fair = weak }
refine "sender_ignores" { fair = weak }
refine "receiver.accept" { fair = weak }
refine "receiver.take_data" { fair = weak }
refine "receiver.release" { fair = weak }
refine "receiver.repeat_error" { fair = weak }
refine "receiver_ignores" { fair = weak }

reachable "finishes" { holds = sender == finished }
leads_to "sender_stops" {
  from = !losing
  to   = stopped
}
