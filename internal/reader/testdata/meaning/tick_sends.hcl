# A tick ages what is in the channel, and not what it sends: [], [0], [1 0].
# run: => 3
channel "z" {
  carries  = bool
  lifetime = 1
}
event "tick" { send = { z = true } }
invariant "fresh" { holds = z == [] || age(z[length(z) - 1]) == 0 }
