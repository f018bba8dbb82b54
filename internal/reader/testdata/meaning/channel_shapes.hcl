# Up to two messages of two values: 7 lists, 6 bags, 4 sets.
# run: reorder=false copy=false lossy=false => 7
# run: reorder=false copy=true lossy=true => 7
# run: reorder=true copy=false lossy=true => 6
# run: reorder=true copy=true lossy=false => 4
param "reorder" { type = bool }
param "copy" { type = bool }
param "lossy" { type = bool }
channel "z" {
  carries    = bool
  capacity   = 2
  loses      = lossy
  reorders   = reorder
  duplicates = copy
}
event "Send" {
  choose = { b = bool }
  send   = { z = b }
}
event "Take" {
  receive = { m = z }
  assert  = contains(z, m)
  do { assert = copy || length(z) < 2 }
}
event "lose_z" { assert = [lossy, contains(z, lost)] }
invariant "empty" { holds = iff(z == [], length(z) == 0) }
invariant "counted" { holds = count([for m in z : m]) + length([for m in z : m if !m]) == length(z) }
