# Section 4.3: P2 computes the place of a block, which is right if no block in z1 is too old or too new.
refines = "4.1-image.hcl"

assume "B3" { holds = [1 <= RW, RW <= N] }

event "Rec_D" {
  entity  = P2
  receive = { m = z1 }
  let     = { i = (m.ns - vr) % N }
  do {
    if  = i <= RW - 1 && Sink[r + i] == none
    set = { Sink[r + i] = m.data }
    do {
      if  = m.ns == vr # SinkData
      set = { r = r + first_empty, vr = (vr + first_empty) % N }
    }
  }
}

invariant "B2" {
  forall = { m = z1 }
  holds  = [m.uns <= s - 1, m.data == Source[m.uns], m.ns == m.uns % N]
}
invariant "A6" {
  forall = { m = z1 }
  holds  = [r - N + RW <= m.uns, m.uns <= r + N - 1]
}

def "place" {
  doc   = "Where in its window P2 puts the sequence number of block uns."
  args  = { uns = int }
  value = (uns % N - vr) % N
}
lemma "Lemma1" {
  forall = { uns = int }
  holds = [
    implies(r + RW <= uns && uns <= r + N - 1, place(uns) >= RW),
    implies(r <= uns && uns <= r + RW - 1, place(uns) <= RW - 1 && uns == r + place(uns)),
    implies(r - N + RW <= uns && uns <= r - 1, place(uns) >= RW),
    implies(uns == r - N + RW - 1, place(uns) == RW - 1 && uns != r + place(uns)),
    implies(uns == r + N, place(uns) == 0 && uns != r + place(uns)),
  ]
}
