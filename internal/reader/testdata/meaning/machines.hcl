# run: => 3
machine "A" {
  states = [idle, busy]
  transition "start" {
    from = idle
    to   = busy
    when = B == idle
  }
  transition "stop" {
    from = [busy, idle]
    to   = idle
  }
}
machine "B" {
  states = [busy, idle]
  transition "rest" {
    from = busy
    to   = idle
  }
}
var "busy" {
  type = bool
  init = true
}
invariant "exclusive" { holds = [!(A == busy && busy == B), busy, contains([idle, busy], A), A == A.idle || B == B.idle] }
