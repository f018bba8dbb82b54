# A measure that falls for ever proves nothing. No finite instance can show this.
# expect: prove => exit=3 ends=unknown

var "n" {
  type = int
  init = 0
}

event "Down" {
  set  = { n = n - 1 }
  fair = weak
}

leads_to "ends" {
  from    = n <= 0
  to      = n == 1
  measure = n
  via     = Down
}
