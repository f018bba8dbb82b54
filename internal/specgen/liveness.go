package specgen

import "fmt"

// liveSystem writes a system with a leads_to claim whose hints are a proof, and then
// may spoil either, or add an event that interferes.
func (g *generator) liveSystem() string {
	text := g.either(g.countdown, g.relay, g.flicker, g.perKey, g.nested, g.chained)
	for range oneOf(g, 0, 1, 1, 1, 2) {
		text = g.spoil(text)
	}
	if g.chance(50) {
		text += labelled("event", "Other", g.fairness(), "when = "+g.condition(g.vars, 0), attribute("set", g.write(oneOf(g, g.vars...), g.vars)))
	}
	return text + oneOf(g, "", labelled("event", "Wait"), labelled("event", "Wait"))
}

func (g *generator) counter(name, hi string) {
	t := spanType("0", hi)
	g.vars, g.body = g.vars.with(name, t), append(g.body, labelled("var", name, "type = "+t.text, oneOf(g, "", "init = 0")))
}

func move(name, fairness, when, writes string, more ...string) string {
	if fairness != "" {
		fairness = "fair = " + fairness
	}
	return labelled("event", name, append(more, fairness, "when = "+when, attribute("set", writes))...)
}

func stage(name, holds string, reasons ...string) string {
	return labelled("stage", name, append([]string{"holds = " + holds}, reasons...)...)
}

// countdown needs a measure.
func (g *generator) countdown() string {
	hi := g.bound() + " + 1"
	g.counter("n", hi)
	return move("Down", oneOf(g, "weak", "strong"), "n > 0", oneOf(g, "n = n - 1", "n = n / 2", "n = max(0, n - c)"), "choose = { c = span(1, 2) }") +
		labelled("leads_to", "ends", "from = n >= 1", "to = n <= 0", oneOf(g, "measure = n", "measure = n", "measure = n - 1", "measure = 0 - n"), "via = Down")
}

// relay needs stages, or no hints for its last leg. A step back may undo it.
func (g *generator) relay() string {
	g.counter("n", "3")
	setback := oneOf(g, "", move("Back", "", "n == 1", "n = 0"))
	return setback + move("First", "weak", "n == 0", "n = 1") + move("Second", oneOf(g, "weak", "weak", "strong"), "n == 1", "n = 2") + oneOf(g,
		labelled("leads_to", "ends", "from = n == 1", "to = n == 2"),
		labelled("leads_to", "ends", "from = n <= 1", "to = n == 2", stage("early", "n == 0", "via = First"), stage("late", "n == 1", "via = Second")))
}

// flicker needs strong fairness, and another claim to show that the event is enabled again and again.
func (g *generator) flicker() string {
	g.counter("n", "1")
	g.counter("lit", "1")
	return move("On", "weak", "lit == 0", "lit = 1") + move("Off", "", "lit == 1", "lit = 0") + move("Finish", "strong", "lit == 1 && n == 0", "n = 1") +
		labelled("leads_to", "lights", "from = true", "to = lit == 1", "via = On") +
		labelled("leads_to", "ends", "from = n == 0", "to = n == 1", "via = Finish", oneOf(g, "by = lights", "by = lights", ""))
}

// perKey needs fairness for each value.
func (g *generator) perKey() string {
	key := g.scalarType()
	for !key.small() || key.kind == boolean {
		key = g.scalarType()
	}
	t := tableOf(key, boolType())
	g.vars, g.body = g.vars.with("done", t), append(g.body, labelled("var", "done", "type = "+t.text, "init = false"))
	per, hint := "fair_per = c", "key = "+oneOf(g, "k", "k", g.value(key, nil, 0))
	if g.chance(20) {
		per, hint = "", ""
	}
	return move("Mark", "weak", oneOf(g, "true", "done[c] == false"), "done[c] = true", attribute("choose", "c = "+key.text), per) +
		labelled("leads_to", "ends", attribute("forall", "k = "+key.text), "from = done[k] == false", "to = done[k] == true", "via = Mark", hint)
}

// nested needs a lexicographic measure.
func (g *generator) nested() string {
	hi := g.bound()
	g.counter("n", "2")
	g.counter("k", hi)
	return move("Outer", "weak", "n > 0 && k == 0", fmt.Sprintf("n = n - 1, k = %s", hi)) + move("Inner", "weak", "k > 0", oneOf(g, "k = k - 1", "k = k - 1, n = min(2, n + 0)")) +
		labelled("leads_to", "ends", "from = true", "to = n == 0", oneOf(g, "measure = [n, k]", "measure = [n, k]", "measure = [k, n]"),
			stage("inner", "k > 0", "via = Inner"), stage("outer", "k == 0", "via = Outer"))
}

// chained goes by another claim, at a value that depends on the state.
func (g *generator) chained() string {
	hi := g.bound()
	g.counter("n", hi+" + 1")
	return move("Up", "weak", "n <= "+hi, "n = n + 1") +
		labelled("leads_to", "rises", attribute("forall", "k = "+call("span", oneOf(g, "0", "0", "1"), hi)), "from = n == k", "to = n > k", "via = Up") +
		labelled("leads_to", "ends", "from = true", "to = n > "+hi, "measure = "+hi+" - n", "by = rises", "with = { k = n }")
}
