# Abstraction level 2: the media decide which packets are corrupt, and say so in two checksums.
# Reading a packet with a bad header is the `lose` event, which is all that can happen to it.
# expect: explore -p W=1 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=778
# expect: explore -p W=2 -p Corrupts=false -p Hasty=true => exit=0 progress=holds states=4724
# expect: explore -p W=1 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=3364
# expect: explore -p W=2 -p Corrupts=true -p Hasty=true => exit=0 progress=holds states=28188
# expect: explore -p W=1 -p Fixed=false => exit=1 progress=violated
refines = "level-3.hcl"

record "Checksums" {
  header = bool
  data   = bool
}
def "sound" { value = { header = true, data = true } }

var "SR_sums" {
  type = Checksums
  init = sound
}
var "RS_sums" {
  type = Checksums
  init = sound
}

refine "Pass_SR" {
  choose = { sums = Checksums }
  when   = Corrupts || sums == sound
  set    = { SR_sums = sums }
}
refine "Pass_RS" {
  choose = { sums = Checksums }
  when   = Corrupts || sums == sound
  set    = { RS_sums = sums }
}
refine "lose_SR" { set = { SR_sums = sound } }
refine "lose_RS" { set = { RS_sums = sound } }

refine "ReadData" { when = SR_sums == sound }
refine "ReadCorrupt" {
  when = [SR_sums.header, !SR_sums.data]
  set  = { SR_sums = sound }
}
refine "ReadNak" {
  when = SR_sums.header
  set  = { SR_sums = sound }
}
refine "ReadReply" {
  when = RS_sums.header
  set  = { RS_sums = sound }
}
