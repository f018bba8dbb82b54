# x goes up until its type ends, which disables the event. Then y takes each value below x.
# run: => 8
var "x" {
  type = span(0, 3)
  init = 0
}
var "y" {
  type = span(0, 3)
  init = 0
}
var "kept" {
  type = int
  init = 5
}
event "Up" { ensure = [x + 1 == new.x, new.y == new.x - x - 1] }
event "Any" {
  when   = x >= 2
  ensure = new.y <= x && new.y != 1 || x == 3 && new.y == 1
}
invariant "frame" { holds = kept == 5 }
