# A broken twin of in-order.hcl: the sender's window is one too wide, so an old packet passes for a new one.
# expect: explore => exit=1 in_order=violated:19
# expect: prove -p W=2 => exit=1
refines = "in-order.hcl"

event "Send" {
  entity = sender
  when   = [resend == none, sent - acked <= W]
  send   = { SR = { kind = DATA, seq = sendseq, ack = 0 } }
  set    = { sendseq = next(sendseq), sent = sent + 1, kept[sendseq] = sent + 1, carried = sent + 1 }
}
