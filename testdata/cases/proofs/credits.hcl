# Credits bound what is in a channel of any kind, even when a parameter decides its kind.
# expect: prove -p duplicating=false => exit=0 bounded=proved
# expect: prove => exit=1 bounded=violated
param "Credits" { type = nat }
param "reordering" { type = bool }
param "duplicating" { type = bool }
channel "data" {
  carries    = nat
  loses      = true
  reorders   = reordering
  duplicates = duplicating
}
var "credits" {
  type = int
  init = Credits
}
event "Send" {
  choose = { n = nat }
  when   = credits > 0
  set    = { credits = credits - 1 }
  send   = { data = n }
}
event "Receive" {
  receive = { n = data }
  set     = { credits = credits + 1 }
}
invariant "bounded" { holds = [credits >= 0, length(data) + credits <= Credits] }
