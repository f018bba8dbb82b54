# Go-back-N over ordered, lossy channels, for every modulus.
# expect: prove => exit=0 Recv.assert=proved Ack.assert=proved
param "N" { type = int }
param "W" { type = int }
assume "w" { holds = [1 <= W, W <= N - 1] }
record "F" {
  seq = span(0, N - 1)
  n   = nat
}
channel "d" {
  carries = F
  loses   = true
}
channel "k" {
  carries = F
  loses   = true
}
var "base" {
  type = nat
  init = 0
}
var "top" {
  type = nat
  init = 0
}
var "exp" {
  type = nat
  init = 0
}
event "New" {
  when = top - base < W
  send = { d = { seq = top % N, n = top } }
  set  = { top = top + 1 }
}
event "Resend" {
  choose = { n = span(base, top - 1) }
  send   = { d = { seq = n % N, n = n } }
}
event "Recv" {
  receive = { f = d }
  do {
    if     = f.seq == exp % N
    assert = f.n == exp
    set    = { exp = exp + 1 }
  }
  do { send = { k = { seq = exp % N, n = exp } } }
}
event "Ack" {
  receive = { f = k }
  let     = { j = (f.seq - base) % N }
  do {
    if     = j <= top - base
    assert = base + j == f.n
    set    = { base = base + j }
  }
}
invariant "order" { holds = [base <= exp, exp <= top, top <= base + W] }
invariant "data" { holds = forall([for f in d : f.seq == f.n % N && f.n < top && f.n >= exp - W]) }
invariant "datasorted" { holds = forall([for i, f in d : forall([for j, g in d : implies(i < j, g.n >= f.n + 1 - W)])]) }
invariant "acks" { holds = forall([for f in k : f.seq == f.n % N && base <= f.n && f.n <= exp]) }
invariant "acksorted" { holds = forall([for i, f in k : forall([for j, g in k : implies(i < j, f.n <= g.n)])]) }
