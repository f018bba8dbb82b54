# Off, or counts 0 and 1 with 2 and 3 elapsed times. The axiom forbids (1, 2).
# run: strict=false => 6
# run: strict=true => 5
param "strict" { type = bool }
clock "P" { axiom = !strict || t == off || elapsed(t) <= 1 }
var "t" {
  type = timer(P, floor(1.5))
  init = off
}
event "Start" { ensure = t == off && new.t == 0 || t != off && new.t == t }
