-- The states of go_back_n.hcl. The bag of acknowledgements is kept sorted, and unused places are cleared.
const
  N: {{.N}}; W: {{.W}}; Capacity: {{.Capacity}}; Lifetime: {{.Lifetime}}; Patience: {{.Patience}};
type
  Number: 0..N - 1;
  Place: 0..Capacity - 1;
  Age: 0..Lifetime;
var
  frames: array [Place] of record number: Number; payload: 0..1; age: Age end;
  acks: array [Place] of record next: Number; age: Age end;
  frame_count, ack_count: 0..Capacity;
  unacked: array [0..W - 1] of 0..1;
  unacked_count, sent: 0..W;
  base, expected: Number;
  waiting: -1..Patience;

procedure remove_frame(at: Place);
begin
  frame_count := frame_count - 1;
  for i: Place do if at <= i & i < frame_count then frames[i] := frames[i + 1] end end;
  clear frames[frame_count]
end;

procedure remove_ack(at: Place);
begin
  ack_count := ack_count - 1;
  for i: Place do if at <= i & i < ack_count then acks[i] := acks[i + 1] end end;
  clear acks[ack_count]
end;

startstate
  clear frames; clear acks; clear unacked;
  frame_count := 0; ack_count := 0; unacked_count := 0; sent := 0; base := 0; expected := 0; waiting := -1
end;

ruleset payload: 0..1 do
  rule "Accept" unacked_count < W ==> unacked[unacked_count] := payload; unacked_count := unacked_count + 1 end;
end;

rule "Send" sent < unacked_count & frame_count < Capacity ==>
  frames[frame_count].number := (base + sent) % N;
  frames[frame_count].payload := unacked[sent];
  frame_count := frame_count + 1; sent := sent + 1; waiting := 0
end;

rule "GoBack" waiting = -1 & sent > 0 ==> sent := 0 end;

rule "Receive" frame_count > 0 & ack_count < Capacity ==>
  var i: Place;
begin
  if frames[0].number = expected then expected := (expected + 1) % N end;
  remove_frame(0);
  i := ack_count;
  while i > 0 & acks[i - 1].next >= expected do acks[i] := acks[i - 1]; i := i - 1 end;
  acks[i].next := expected; acks[i].age := 0; ack_count := ack_count + 1
end;

ruleset at: Place do
  rule "Slide" at < ack_count ==>
    var k: Number;
  begin
    k := (acks[at].next + N - base) % N;
    if k <= unacked_count then
      for i: 0..W - 1 do unacked[i] := (i + k < W ? unacked[i + k] : 0) end;
      unacked_count := unacked_count - k; base := acks[at].next; sent := (sent > k ? sent - k : 0)
    end;
    remove_ack(at)
  end;
  rule "lose_acks" at < ack_count ==> remove_ack(at) end;
  rule "lose_frames" at < frame_count ==> remove_frame(at) end;
end;

rule "tick" forall i: Place do frames[i].age < Lifetime & acks[i].age < Lifetime end ==>
  for i: Place do
    if i < frame_count then frames[i].age := frames[i].age + 1 end;
    if i < ack_count then acks[i].age := acks[i].age + 1 end
  end;
  if waiting != -1 then waiting := (waiting = Patience ? -1 : waiting + 1) end
end;

invariant "in_window" sent <= unacked_count;
