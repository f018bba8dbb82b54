# A bound that is undefined in an initial state leaves it open whether to start there.
# expect: explore => exit=2 line=5 says=`within`
var "v" { type = option(span(0, 1)) }
event "Idle" {}
instance "small" { within = v <= 0 }
