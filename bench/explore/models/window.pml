/* The states of window.hcl. An age is kept plus 1, and `got` is a bit for each block. */
#define N {{.N}}
#define B {{.B}}
byte s, a, r, since = {{.delta}}, data_age[B], ack_age[B + 1];
short got;
bit owes_ack, misread;
hidden int i;

#define step(guard, action) d_step { guard -> action; assert(!misread) }
#define offset(n, from) ((n - from + N * (B + 1)) % N)
#define older(age, limit) age = (age == 0 || age > limit -> 0 : age + 1)

inline receive_data(n) {
  owes_ack = 1;
  i = r + offset(n, r);
  if
  :: i - r >= {{.RW}} || (got >> i & 1)
  :: else ->
    if
    :: i == n -> got = got | 1 << n; do :: got >> r & 1 -> r++ :: else -> break od
    :: else -> misread = 1
    fi
  fi
}

inline receive_ack(n) {
  i = a + offset(n, a);
  if
  :: i == a || i > s
  :: else -> if :: i <= r -> a = i :: else -> misread = 1 fi
  fi
}

inline age() {
  since = (since == {{.delta}} -> since : since + 1);
{{- range .B}}
  older(data_age[{{.}}], {{$.MaxDelay1}});
  older(ack_age[{{.}}], {{$.MaxDelay2}});
{{- end}}
  older(ack_age[B], {{.MaxDelay2}})
}

active proctype system() {
end:
  do
  :: step(s < B && s - a < {{.SW}} && since == {{.delta}}, s++; since = 0)
  :: step(owes_ack, ack_age[r] = 1; owes_ack = 0)
  :: step(true, age())
{{- range .B}}
  :: step(a <= {{.}} && {{.}} < s, data_age[{{.}}] = 1)
  :: step(data_age[{{.}}], receive_data({{.}}))
  :: step(ack_age[{{.}}], receive_ack({{.}}))
{{- end}}
  :: step(ack_age[B], receive_ack(B))
  od
}
