# Three statements as printed. The paper reads a free name, such as the n of B6, as "for all".
# expect-long: explore => exit=1 B6_printed=violated:3 Lemma7_printed=violated:2
refines = "../protocol.hcl"

invariant "B6_printed" {
  forall = { m = z1, n = span(0, s - 1) }
  holds  = age(m) >= DTimeG[n]
}
lemma "A11_printed" { holds = forall([for n in span(0, s - N + RW - 1) : DTimeG[n] > MaxDelay1]) }
lemma "Lemma7_printed" { holds = implies(ATimer[(vs + 1) % N] == off, E5) }

instance "small" {
  values   = { N = 3, SW = 2, RW = 1, MaxDelay1 = 0, MaxDelay2 = 0, eps1 = 0, DataSet = 1 }
  within   = [s <= 3, length(z1) + length(z2) <= 1]
  saturate = 4
}
