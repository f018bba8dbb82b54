# Section 4.8: a send window, and acknowledgements only in reply. All that is left is to enforce E4 and E5 (Theorem 3).
refines = "4.7-ack-time.hcl"

param "SW" { type = int }
assume "B10" { holds = [1 <= SW, SW <= N - RW] }

var "SendACK" {
  type = bool
  init = false
}

refine "AcceptData" { when = outstanding <= SW - 1 }
refine "Rec_D" { set = { SendACK = true } }
refine "Send_ACK" {
  when = SendACK
  set  = { SendACK = false }
}

invariant "B11" { holds = s - a <= SW }

implements "service.hcl" {
  map = {
    input  = [for n in span(0, s - 1) : Source[n]]
    output = [for n in span(0, r - 1) : Sink[n]]
  }
}
