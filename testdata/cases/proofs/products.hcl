# Products, quotients and remainders with parameters.
# expect: prove -p slip=0 => exit=0 paced=proved position=proved divides=proved
# expect: prove -p slip=1 => exit=1 paced=violated:1
param "Period" { type = int }
param "Width" { type = int }
param "slip" { type = nat }
assume "positive" { holds = [Period >= 1, Width >= 1] }
var "beats" {
  type = nat
  init = 0
}
var "time" {
  type = nat
  init = 0
}
var "row" {
  type = nat
  init = 0
}
var "column" {
  type = span(0, Width - 1)
  init = 0
}
event "Beat" {
  set = {
    beats  = beats + 1
    time   = time + Period - slip
    row    = column == Width - 1 ? row + 1 : row
    column = (column + 1) % Width
  }
}
invariant "paced" { holds = time == beats * Period }
invariant "position" { holds = beats == row * Width + column }
lemma "divides" { holds = [time % Period == 0, beats / Width == row, beats % Width == column] }
