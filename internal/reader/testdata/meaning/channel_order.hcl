# The capacity is tested after the removal, and a full channel disables even a failed assertion.
# run: => 4
channel "z" {
  carries  = span(0, 1)
  capacity = 2
}
var "begun" {
  type = bool
  init = false
}
event "Fill" {
  when = !begun
  set  = { begun = true }
  send = { z = 0 }
  do { send = { z = 1 } }
}
event "Rotate" {
  receive = { m = z }
  assert  = [m == head(z), z[0] == m, tail(z) == [1 - m]]
  send    = { z = m }
}
event "Overfill" {
  when   = length(z) == 2
  assert = false
  do { send = { z = 0 } }
}
event "TakeBoth" {
  receive = { a = z, b = z }
  assert  = [a != b, z == [a, b]]
  do { assert = z == [] }
}
