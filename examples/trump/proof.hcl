# The invariants that make the claims of core.hcl inductive, once the bitmap is cleared.
# expect: prove -p ClearBitmap=true => exit=0 acked_was_received=proved complete=proved expected_replies=proved defined=proved
# expect: prove -p ClearBitmap=false => exit=1 bitmap_is_true=violated
refines = "core.hcl"

def "truthful" {
  args  = { r = Reply }
  value = forall([for i in r.bits : r.base + i <= r.top && contains(received, r.base + i)])
}
def "well_formed" {
  args  = { r = Reply }
  value = r.base <= r.top && r.top < r.base + Bitmap && r.top < notsent
}
invariant "bitmap_is_true" { holds = pending == none ? bitmap == [] : truthful(pending_ack) }
invariant "acks_are_true" {
  forall = { r = replies }
  holds  = implies(r.kind == ack, truthful(r))
}
invariant "ranges" {
  holds = [
    implies(pending != none, well_formed(pending_ack)),
    forall([for r in replies : implies(r.kind == ack, well_formed(r))]),
    forall([for q in requests : implies(q.kind == data || q.kind == datasyn, q.seq < notsent)]),
  ]
}
invariant "phases" {
  holds = [
    implies(sender == starting, length(requests) == 0 && receiver == listening && !implicit),
    implies(sender == starting || sender == connecting, notsent == 0 && !implicit),
    implies(receiver == listening, length(replies) == 0 && pending == none),
    implies(sender == closing, will_tear_down),
    implies(receiver == released, sender == closing || sender == finished),
    forall([for q in requests : will_tear_down && (sender == closing || sender == finished) if q.kind == teardown]),
  ]
}
invariant "teardown_agreed" {
  holds = [
    implies(will_tear_down && receiver != listening && receiver != failed, expects_teardown),
    forall([for r in replies : r.explicit == expects_teardown && implies(will_tear_down, r.explicit) if r.kind == ack]),
    forall([for q in requests : implies(q.kind == setup, !implicit)]),
    forall([for q in requests : implicit && (receiver != listening || q.explicit == will_tear_down) if q.kind == datasyn]),
    implies(sender != starting && !implicit, will_tear_down),
  ]
}
