# A ring buffer gives out what was put in. Its only claim is an assertion.
param "N" { type = int }
assume "room" { holds = N >= 1 }
sort "Item" {}
var "slots" {
  type = map(span(0, N - 1), option(Item))
  init = none
}
var "history" {
  type = map(nat, option(Item))
  init = none
}
var "written" {
  type = nat
  init = 0
}
var "read" {
  type = nat
  init = 0
}
var "used" {
  type = nat
  init = 0
}
var "back" {
  type = span(0, N - 1)
  init = 0
}
var "front" {
  type = span(0, N - 1)
  init = 0
}
event "Put" {
  choose = { item = Item }
  when   = used < N
  set    = { slots[back] = item, history[written] = item, back = (back + 1) % N, written = written + 1, used = used + 1 }
}
event "Get" {
  when   = used > 0
  assert = slots[front] == history[read]
  set    = { front = (front + 1) % N, read = read + 1, used = used - 1 }
}
