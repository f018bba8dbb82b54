# Safra's detection of termination (Dijkstra's EWD998): the token splits a sum in two as it moves.
# expect: prove -p blackens=true => exit=0 safe=proved inv=proved
# expect: prove -p blackens=false --depth 0 => exit=1 inv=not_inductive
param "blackens" { type = bool }
param "N" { type = nat }
assume "some" { holds = N >= 1 }
def "Node" { value = span(0, N - 1) }
var "active" { type = map(Node, bool) }
var "black" { type = map(Node, bool) }
var "counter" {
  type = map(Node, int)
  init = 0
}
var "pending" {
  type = map(Node, nat)
  init = 0
}
record "Token" {
  pos   = Node
  q     = int
  black = bool
}
var "token" {
  type = Token
  init = { pos = 0, q = 0, black = true }
}
event "Initiate" {
  when = token.pos == 0 && (token.black || black[0] || counter[0] + token.q > 0)
  set  = { token = { pos = N - 1, q = 0, black = false }, black[0] = false }
}
event "Pass" {
  let  = { i = token.pos }
  when = i != 0 && !active[i]
  set  = { token = { pos = i - 1, q = token.q + counter[i], black = black[i] || token.black }, black[i] = false }
}
event "Send" {
  choose = { i = Node, j = Node }
  when   = active[i] && i != j
  set    = { counter[i] = counter[i] + 1, pending[j] = pending[j] + 1 }
}
event "Recv" {
  choose = { i = Node }
  when   = pending[i] > 0
  set    = { pending[i] = pending[i] - 1, counter[i] = counter[i] - 1, black[i] = blackens, active[i] = true }
}
event "Stop" {
  choose = { i = Node }
  when   = active[i]
  set    = { active[i] = false }
}
def "B" { value = sum([for i in Node : pending[i]]) }
def "detected" { value = token.pos == 0 && !token.black && token.q + counter[0] == 0 && !black[0] && !active[0] }
lemma "safe" { holds = implies(detected, forall([for i in Node : !active[i]]) && B == 0) }
invariant "P0" { holds = B == sum([for i in Node : counter[i]]) }
def "passed" { value = span(token.pos + 1, N - 1) }
def "ahead" { value = span(0, token.pos) }
invariant "inv" {
  holds = (forall([for i in passed : !active[i]]) && token.q == sum([for i in passed : counter[i]])
    || sum([for i in ahead : counter[i]]) + token.q > 0
    || exists([for i in ahead : black[i]])
  || token.black)
}
