# Reliable delivery in order: what is delivered is an ever longer prefix of what was accepted.
sort "DataSet" {}
var "input" { type = list(DataSet) }
var "output" { type = list(DataSet) }
initially "empty" { holds = [input == [], output == []] }

event "Accept" {
  choose = { data = DataSet }
  set    = { input = concat(input, [data]) }
}
event "Deliver" {
  choose = { total = span(length(output), length(input)) }
  set    = { output = [for n in span(0, total - 1) : input[n]] }
}
