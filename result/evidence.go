package result

// Evidence is a run of the system that the reference evaluator has replayed.
type Evidence struct {
	// Trace begins with the event "init", or with "before" if its first state may be unreachable.
	Trace []Step `json:"trace,omitempty"`
	// Loop is set for an endless run: the last state is that of Trace[*Loop] again.
	Loop *int `json:"loop,omitempty"`
	// Given holds the value of every parameter and the size of every sort.
	Given Bindings `json:"given,omitempty"`
	// Broke is the conjunct, assertion or expression that failed, and Witness the bound names for which it did.
	Broke   *Source  `json:"broke,omitempty"`
	Witness Bindings `json:"witness,omitempty"`
	Fault   string   `json:"fault,omitempty"` // what was undefined, or what else went wrong at the last step
	// Irrelevant names the variables that play no part, which a report folds away.
	Irrelevant []string `json:"irrelevant,omitempty"`
}

// The events of a trace's first step.
const (
	InitEvent   = "init"
	BeforeEvent = "before"
)

// Step is an event and the state after it. A step that has no successor, since
// it is undefined or fails an assertion, repeats the state before it.
type Step struct {
	Event    string    `json:"event"`
	Args     Bindings  `json:"args,omitempty"`
	State    Bindings  `json:"state"`
	Changes  []Change  `json:"changes,omitempty"`
	Entity   string    `json:"entity,omitempty"`
	Role     string    `json:"role,omitempty"` // tick or loss, for an implied event
	Messages []Message `json:"messages,omitempty"`
}

// Change is one place that a step wrote.
type Change struct {
	Variable string `json:"variable"`
	Place    string `json:"place"` // such as Sink[2].data
	From     string `json:"from"`
	To       string `json:"to"`
}

// Message is what a step did with one message.
type Message struct {
	Channel string `json:"channel"`
	Action  string `json:"action"` // sent, received, copied (received, and left in the channel too) or lost
	Text    string `json:"text"`   // without its age
	// SentAt is the position in the trace of the step that sent it, or -1 if that came before the trace.
	SentAt int `json:"sent_at"`
}
