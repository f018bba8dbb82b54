/* The states of go_back_n.hcl. A message is one byte, with its age in the low three bits, and the
   bag of acknowledgements is kept sorted. Unused places hold 0. `unacked` has a bit for each
   payload, and `waiting` is 0 when off. */
#define N {{.N}}
#define Capacity {{.Capacity}}
byte frames[Capacity], frame_count, acks[Capacity], ack_count;
byte unacked, unacked_count, base, sent, waiting, expected;
hidden byte i, k;

#define step(guard, action) d_step { guard -> action; assert(sent <= unacked_count) }
#define young(channel) (true{{range .Capacity}} && (channel[{{.}}] & 7) < {{$.Lifetime}}{{end}})

#define remove(channel, count, at) \
  count--; i = at; do :: i < count -> channel[i] = channel[i + 1]; i++ :: else -> break od; channel[count] = 0

inline send() {
  frames[frame_count] = ((base + sent) % N) << 4 | (unacked >> sent & 1) << 3;
  frame_count++;
  sent++;
  waiting = 1
}

inline receive() {
  expected = (frames[0] >> 4 == expected -> (expected + 1) % N : expected);
  remove(frames, frame_count, 0);
  i = ack_count;
  do :: i > 0 && acks[i - 1] > expected << 3 -> acks[i] = acks[i - 1]; i-- :: else -> break od;
  acks[i] = expected << 3;
  ack_count++
}

inline slide(at) {
  k = ((acks[at] >> 3) + N - base) % N;
  if
  :: k <= unacked_count ->
    unacked = unacked >> k;
    unacked_count = unacked_count - k;
    base = acks[at] >> 3;
    sent = (sent > k -> sent - k : 0)
  :: else
  fi;
  remove(acks, ack_count, at)
}

inline tick() {
{{- range .Capacity}}
  frames[{{.}}] = frames[{{.}}] + ({{.}} < frame_count);
  acks[{{.}}] = acks[{{.}}] + ({{.}} < ack_count);
{{- end}}
  waiting = (waiting == 0 || waiting > {{.Patience}} -> 0 : waiting + 1)
}

active proctype system() {
end:
  do
  :: step(unacked_count < {{.W}}, unacked_count++)
  :: step(unacked_count < {{.W}}, unacked = unacked | 1 << unacked_count; unacked_count++)
  :: step(sent < unacked_count && frame_count < Capacity, send())
  :: step(waiting == 0 && sent > 0, sent = 0)
  :: step(frame_count > 0 && ack_count < Capacity, receive())
  :: step(young(frames) && young(acks), tick())
{{- range .Capacity}}
  :: step({{.}} < ack_count, slide({{.}}))
  :: step({{.}} < ack_count, remove(acks, ack_count, {{.}}))
  :: step({{.}} < frame_count, remove(frames, frame_count, {{.}}))
{{- end}}
  od
}
