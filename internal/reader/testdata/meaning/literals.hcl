# A literal that `let` names still takes the type of the place where it is stored.
# run: => 2
record "Ask" {
  from = nat
  to   = option(nat)
}
record "Tell" {
  to   = nat
  from = nat
}
var "asked" {
  type = option(Ask)
  init = none
}
var "seen" {
  type = set(nat)
  init = []
}
event "Go" {
  let = { message = { to = 2, from = 1 }, both = [2, 1, 2] }
  set = { asked = message, seen = both }
  do { assert = [message == asked, asked.from == 1, asked.to == 2, length(seen) == 2] }
}
