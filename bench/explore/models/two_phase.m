-- The states of two_phase.hcl.
type
  Manager: 1..{{.RM}};
  Vote: enum {working, prepared, committed, aborted};
var
  rm: array [Manager] of Vote;
  tm: enum {open, commit, abort};
  counted, prepare_sent: array [Manager] of boolean;

startstate clear rm; clear tm; clear counted; clear prepare_sent end;

ruleset r: Manager do
  rule "Prepare" rm[r] = working ==> rm[r] := prepared; prepare_sent[r] := true end;
  rule "GiveUp" rm[r] = working ==> rm[r] := aborted end;
  rule "Count" tm = open & prepare_sent[r] ==> counted[r] := true end;
  rule "Learn" tm != open ==> rm[r] := (tm = commit ? committed : aborted) end;
end;
rule "Commit" tm = open & forall r: Manager do counted[r] end ==> tm := commit end;
rule "Abort" tm = open ==> tm := abort end;

invariant "consistent" (forall p: Manager do rm[p] != committed end) | (forall q: Manager do rm[q] != aborted end);
