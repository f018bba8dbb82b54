# The lock server, granting the lock without checking that it is free.
# expect: prove => exit=1 exclusion=violated
# expect: explore => exit=1 exclusion=violated:6
refines = "../lock-server.hcl"

event "Grant" {
  choose = { c = requests }
  set    = { free = false, requests = difference(requests, [c]), grants = union(grants, [c]) }
}
