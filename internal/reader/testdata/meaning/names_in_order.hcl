# choose, receive and let may each use the others.
# run: => 2
channel "z" {
  carries  = span(2, 2)
  capacity = 1
}
event "Send" { send = { z = 2 } }
event "Take" {
  choose  = { i = span(half, m) }
  let     = { half = m / 2, gap = i - half }
  receive = { m = z }
  assert  = gap == 0 || gap == 1
}
