# Paxos in which an acceptor votes in a ballot that it promised to ignore.
# expect: prove => exit=1 agreement=violated
# expect: explore => exit=1 agreement=violated:8
refines = "../paxos.hcl"

event "Vote" {
  choose = { a = Acceptor, b = span(1, Ballots) }
  when   = proposal[b] != none
  set    = { promised[a] = max(b, promised[a]), voted[b] = union(voted[b], [a]) }
}
