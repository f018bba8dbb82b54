# Section 4.5: P1 keeps at most N - RW blocks outstanding. That leaves the old messages in the channels (Lemma 3).
refines = "4.4-rec-ack.hcl"

assume "B5" { holds = [1 <= RW, RW <= N - 1] }

refine "AcceptData" { when = outstanding <= N - RW - 1 } # E0

invariant "A9" {
  forall = { m = z1 }
  holds  = [s - N + RW <= m.uns, m.uns <= s - 1]
}
invariant "A10" { holds = a >= s - N + RW }
