# A server lends one lock to any number of clients. Each kind of message in transit is a set of clients.
# expect: prove => exit=0 exclusion=proved
# expect: explore => exit=0 exclusion=holds states=80
sort "Client" {}

var "free" {
  type = bool
  init = true
}
var "holders" {
  type = set(Client)
  init = []
}
var "requests" {
  type = set(Client)
  init = []
}
var "grants" {
  type = set(Client)
  init = []
}
var "releases" {
  type = set(Client)
  init = []
}

event "Request" {
  choose = { c = Client }
  set    = { requests = union(requests, [c]) }
}
event "Grant" {
  choose = { c = requests }
  when   = free
  set    = { free = false, requests = difference(requests, [c]), grants = union(grants, [c]) }
}
event "Enter" {
  choose = { c = grants }
  set    = { grants = difference(grants, [c]), holders = union(holders, [c]) }
}
event "Leave" {
  choose = { c = holders }
  set    = { holders = difference(holders, [c]), releases = union(releases, [c]) }
}
event "Reclaim" {
  choose = { c = releases }
  set    = { releases = difference(releases, [c]), free = true }
}

invariant "exclusion" {
  doc    = "At most one client holds the lock."
  forall = { c = holders, d = holders }
  holds  = c == d
}

# The lock is in one place: at the server, in a grant, with a holder, or in a release.
invariant "one_grant" {
  forall = { c = grants, d = grants }
  holds  = c == d
}
invariant "one_release" {
  forall = { c = releases, d = releases }
  holds  = c == d
}
invariant "one_place" {
  holds = count([for here in [free, grants != [], holders != [], releases != []] : here]) == 1
}

instance "small" { values = { Client = 3 } }
