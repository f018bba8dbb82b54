# Two-phase commit in which a participant that has voted may still give up.
# expect: prove => exit=1 agreement=violated
# expect: explore -p Participant=2 => exit=1 agreement=violated:8
refines = "../two-phase-commit.hcl"

event "Refuse" {
  choose = { p = Participant }
  when   = phase[p] == working || phase[p] == prepared
  set    = { phase[p] = aborted }
}
