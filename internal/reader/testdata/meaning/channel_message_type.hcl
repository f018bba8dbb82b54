# run: n=1 => 2
# run: n=2 => 1 defined
param "n" { type = int }
record "M" { bit = span(0, 1) }
channel "z" {
  carries  = M
  capacity = 1
}
event "Send" { send = { z = { bit = n } } }
