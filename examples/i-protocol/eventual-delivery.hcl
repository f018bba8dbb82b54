# The i-protocol over fair media, which may drop and damage packets for ever, but not every copy of one.
# expect: explore -p W=1 -p Hasty=false => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p W=1 -p Hasty=true => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p W=2 -p Hasty=false => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p W=2 -p Hasty=true => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p W=3 -p Hasty=false => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p W=3 -p Hasty=true => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p W=4 -p Hasty=false => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p W=4 -p Hasty=true => exit=0 eventual_delivery=holds eventual_ack=holds
# expect: explore -p Fixed=false => exit=1 eventual_delivery=violated:14 eventual_ack=violated:12
refines = "protocol.hcl"

def "jammed" {
  doc   = "Each side is waiting to write, and neither is reading."
  value = resend != none && length(SR) == 1 && replying && length(RS) == 1
}

# A packet is dropped only if it could have been read instead, or to clear a jam. So strong fairness of
# reading says that a packet which keeps coming gets through.
refine "lose_SR" {
  when = !replying || jammed
  fair = weak
}
refine "lose_RS" {
  when = resend == none || jammed
  fair = weak
}
refine "ReadData" {
  fair     = strong
  fair_per = p
}
refine "ReadReply" {
  fair     = strong
  fair_per = p
}

# Neither Send nor ReceiverTimeout is fair: the user may fall silent, and the receiver never time out.
refine "ReadNak" { fair = strong }
refine "SenderTimeout" { fair = strong }
refine "Resend" { fair = weak }
refine "SendAck" { fair = weak }
refine "SendNak" { fair = weak }

leads_to "eventual_delivery" {
  doc    = "The oldest packet that is sent and not delivered is delivered in the end."
  forall = { n = Seq }
  from   = recseq == n && sendseq != next(n)
  to     = recseq != n
}
leads_to "eventual_ack" {
  doc    = "The oldest packet that is sent and not acknowledged is acknowledged in the end."
  forall = { n = Seq }
  from   = rack == n && sendseq != next(n)
  to     = rack != n
}
