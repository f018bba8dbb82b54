# Maps that are spread out or sparse, and writes at places that move.
record "Cell" {
  count = span(0, 2)
  note  = option(Note)
}
record "Note" {
  a = span(1, 2)
  b = map(bool, span(0, 1))
}
var "cells" {
  type = map(span(1, 3), Cell)
  init = { count = 0, note = none }
}
var "grid" {
  type = map(Note2, map(span(0, 1), bool))
  init = false
}
record "Note2" {
  p = bool
  q = span(0, 1)
}
var "sparse" {
  type = map(nat, span(0, 2))
  init = 0
}
var "queues" {
  type = map(bool, list(span(0, 3)))
  init = []
}
var "i" { type = span(0, 3) }
var "j" {
  type = span(1, 3)
  init = 1
}
event "Move" { set = { i = (i + 1) % 4, j = i % 3 + 1 } }
event "Swap" { set = { cells[i] = cells[j], cells[j] = cells[i] } }
event "Restore" {
  let = { old = cells[j] }
  do { set = { cells[max(i, 1)].count = 2 } }
  do { set = { cells[j] = old } }
}
event "Annotate" {
  when = cells[j].note == none
  set  = { cells[j].note = { a = 1, b = { for k in bool : k => k ? 1 : 0 } }, cells[j].count = i }
}
event "Amend" { set = { cells[j].note.b[i > 1] = 1, cells[j].note.a = 2 } }
event "Wipe" { set = { cells[span(i, j)].note = none } }
event "Mark" {
  set = { grid[{ p = i > j, q = j % 2 }][i % 2] = true, sparse[span(i, j)] = 1 }
  do {
    if  = sparse[2] == 1
    set = { sparse[i + 5] = sparse[i] + 1, sparse[7] = 0 }
  }
}
event "Queue" {
  when = length(queues[i > 1]) < 1
  set  = { queues[i > 1] = concat(queues[i > 1], [j]) }
  do {
    if  = j == 2
    set = { queues[true][0] = 0 }
  }
}
event "Sweep" {
  do {
    for    = { k = span(1, j) }
    assert = cells[k].count < 2 || k == 1
    set    = { cells[k].count = min(cells[k].count + 1, 2) }
  }
  do {
    for = { k = span(0, 600 * i) }
    if  = k == 700
    set = { j = 1 }
  }
}
event "Guess" {
  choose = { n = nat }
  when   = n < j && sparse[n] == 0
  set    = { sparse[n] = 2 }
}
invariant "few" { holds = forall([for n in nat : implies(n > 7, sparse[n] == 0)]) }
invariant "equal" { holds = cells[1] == cells[2] || cells[3].note == none }
