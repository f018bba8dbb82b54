-- The states of window.hcl.
const
  N: {{.N}}; SW: {{.SW}}; RW: {{.RW}}; B: {{.B}}; delta: {{.delta}};
  MaxDelay1: {{.MaxDelay1}}; MaxDelay2: {{.MaxDelay2}};
  Turns: N * (B + 1); -- added before %, which must not see a negative number
type
  Block: 0..B - 1;
  Count: 0..B;
var
  s, a, r: Count;
  got: array [0..B + RW] of boolean;
  owes_ack, misread: boolean;
  since: 0..delta;
  data_age: array [Block] of -1..MaxDelay1;
  ack_age: array [Count] of -1..MaxDelay2;

startstate
  s := 0; a := 0; r := 0; since := delta; owes_ack := false; misread := false;
  clear got; clear data_age; clear ack_age
end;

rule "AcceptData" s < B & s - a < SW & since = delta ==> s := s + 1; since := 0 end;
rule "Send_ACK" owes_ack ==> ack_age[r] := 0; owes_ack := false end;

ruleset n: Block do
  rule "Send_D" a <= n & n < s ==> data_age[n] := 0 end;
  rule "Rec_D" data_age[n] != -1 ==>
    var block: 0..B + N;
  begin
    block := r + (Turns + n - r) % N;
    owes_ack := true;
    if block - r < RW & !got[block] then
      if block = n then
        got[n] := true;
        while got[r] do r := r + 1 end
      else
        misread := true
      end
    end
  end;
end;

ruleset n: Count do
  rule "Rec_ACK" ack_age[n] != -1 ==>
    var next: 0..B + N;
  begin
    next := a + (Turns + n - a) % N;
    if a < next & next <= s then
      if next <= r then a := next else misread := true end
    end
  end;
end;

rule "Age" begin
  if since != delta then since := since + 1 end;
  for n: Block do
    if data_age[n] != -1 then data_age[n] := (data_age[n] = MaxDelay1 ? -1 : data_age[n] + 1) end
  end;
  for n: Count do
    if ack_age[n] != -1 then ack_age[n] := (ack_age[n] = MaxDelay2 ? -1 : ack_age[n] + 1) end
  end
end;

invariant "interpreted" !misread;
