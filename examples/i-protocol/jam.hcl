# Freedom from deadlock rests on the media: here they drop a packet only as it is about to be read.
# Each side can then wait for ever to write to a medium that the other is not emptying.
# expect: explore -p W=1 -p Hasty=true => exit=1 deadlock=violated:5
# expect: explore -p W=4 => exit=1 deadlock=violated:15
refines = "protocol.hcl"

refine "lose_SR" { when = !replying }
refine "lose_RS" { when = resend == none }
