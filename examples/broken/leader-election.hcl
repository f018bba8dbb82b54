# Leader election in which a node passes on every identifier but its own, the lesser ones too.
# expect: prove -p N=2 => exit=1 one_leader=violated
# expect: explore -p N=2 => exit=1 one_leader=violated:6
refines = "../leader-election.hcl"

event "Pass" {
  receive = { m = ring }
  when    = id[m.candidate] != id[m.to]
  send    = { ring = { to = next(m.to), candidate = m.candidate } }
}
