# Abstraction level 1: the sender has the nested loops of the C code. It takes a request in the outer
# loop, and then waits in the inner one, reading replies and timing out, until its window opens.
# expect: explore -p W=1 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=1556
# expect: explore -p W=2 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=9448
# expect: explore -p W=1 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=6728
# expect: explore -p W=2 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=56376
# expect: explore -p W=1 -p Fixed=false => exit=1 progress=violated
refines = "level-2.hcl"

enum "Loop" { values = [outer, inner] }
var "loop" {
  type = Loop
  init = outer
}

event "TakeRequest" {
  entity = sender
  when   = [loop == outer, resend == none]
  set    = { loop = inner }
}
refine "Send" {
  when = loop == inner
  set  = { loop = outer }
}
