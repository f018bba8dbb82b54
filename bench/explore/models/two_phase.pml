/* The states of two_phase.hcl. Votes: 0 working, 1 prepared, 2 committed, 3 aborted. */
byte rm[{{.RM}}], tm;
short counted, prepare_sent;

#define anyone(vote) (false{{range .RM}} || rm[{{.}}] == vote{{end}})
#define step(guard, action) d_step { guard -> action; assert(!(anyone(2) && anyone(3))) }

active proctype system() {
end:
  do
  :: step(tm == 0 && counted == (1 << {{.RM}}) - 1, tm = 1)
  :: step(tm == 0, tm = 2)
{{- range .RM}}
  :: step(rm[{{.}}] == 0, rm[{{.}}] = 1; prepare_sent = prepare_sent | 1 << {{.}})
  :: step(rm[{{.}}] == 0, rm[{{.}}] = 3)
  :: step(tm == 0 && (prepare_sent & 1 << {{.}}), counted = counted | 1 << {{.}})
  :: step(tm != 0, rm[{{.}}] = tm + 1)
{{- end}}
  od
}
