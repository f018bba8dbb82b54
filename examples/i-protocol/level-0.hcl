# Abstraction level 0: a source process offers the packets, and a sink process consumes them.
# expect: explore -p W=1 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=6224
# expect: explore -p W=2 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=45488
# expect: explore -p W=1 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=26912
# expect: explore -p W=2 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=282016
# expect: explore -p W=1 -p Fixed=false => exit=1 progress=violated
# expect: refine => exit=0
refines = "level-1.hcl"

var "offered" {
  type = bool
  init = false
}
var "unconsumed" {
  type = span(0, W)
  init = 0
}

event "Produce" {
  entity = source
  when   = !offered
  set    = { offered = true }
}
refine "TakeRequest" {
  when = offered
  set  = { offered = false }
}

refine "ReadData" {
  when = unconsumed == 0
  set  = { unconsumed = delivers ? run : 0 }
}
event "Consume" {
  entity = sink
  when   = unconsumed > 0
  set    = { unconsumed = unconsumed - 1 }
}
