# Abstraction level 3: each medium is a process, which takes a step to pass a packet on.
# expect: explore -p W=1 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=778
# expect: explore -p W=2 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=4724
# expect: explore -p W=1 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=778
# expect: explore -p W=2 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=6420
# expect: explore -p W=1 -p Fixed=false => exit=1 progress=violated
refines = "protocol.hcl"

var "SR_passed" {
  type = bool
  init = false
}
var "RS_passed" {
  type = bool
  init = false
}

event "Pass_SR" {
  when = [length(SR) == 1, !SR_passed]
  set  = { SR_passed = true }
}
event "Pass_RS" {
  when = [length(RS) == 1, !RS_passed]
  set  = { RS_passed = true }
}
refine "lose_SR" { set = { SR_passed = false } }
refine "lose_RS" { set = { RS_passed = false } }

refine "ReadData" {
  when = SR_passed
  set  = { SR_passed = false }
}
refine "ReadCorrupt" {
  when = SR_passed
  set  = { SR_passed = false }
}
refine "ReadNak" {
  when = SR_passed
  set  = { SR_passed = false }
}
refine "ReadReply" {
  when = RS_passed
  set  = { RS_passed = false }
}
