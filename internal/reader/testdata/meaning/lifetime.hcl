# Empty, or one message of age 0 to L. A name keeps the age through let, def and first.
# run: L=2 => 4 too_old
# run: L=3 => 5
param "L" { type = nat }
record "M" { n = span(7, 7) }
channel "z" {
  carries  = M
  capacity = 1
  lifetime = L
}
def "old" {
  args  = { m = M }
  value = age(m)
}
event "Send" { send = { z = { n = 7 } } }
event "Take" {
  receive = { m = z }
  let     = { same = m }
  assert  = [m.n == 7, age(same) == age(head(z)), old(m) == age(m), age(first([for x in z : x])) == age(z[0])]
}
invariant "hidden" { holds = z == [] || contains(z, { n = 7 }) && z == [{ n = 7 }] }
invariant "indexed" { holds = forall([for i, m in z : i == 0 && age(m) <= L]) }
reachable "too_old" { holds = exists([for m in z : age(m) == 3]) }
