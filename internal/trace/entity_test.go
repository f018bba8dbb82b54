package trace

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/evident/evident/internal/ir"
)

func TestEntitiesKeepTheEndsOfAChannelApart(t *testing.T) {
	data, acks := &ir.Channel{Var: &ir.Var{Name: "data"}}, &ir.Channel{Var: &ir.Var{Name: "acks"}}
	next, ghost := &ir.Var{Name: "next"}, &ir.Var{Name: "ghost"}
	write := func(v *ir.Var) ir.Stmt { return &ir.Assign{Writes: []ir.Write{{Var: v, Value: ir.Number(0)}}} }
	system := &ir.System{Channels: []*ir.Channel{data, acks}, Events: []*ir.Event{
		{Name: "Send", Body: []ir.Stmt{&ir.Require{Cond: next.Read()}, &ir.Observe{Channel: data, Action: ir.Sent}, write(ghost)}},
		{Name: "Deliver", Body: []ir.Stmt{&ir.Observe{Channel: data, Action: ir.Received}, &ir.Observe{Channel: acks, Action: ir.Sent}, write(ghost)}},
		{Name: "Advance", Body: []ir.Stmt{&ir.Observe{Channel: acks, Action: ir.Received}, write(next)}},
		{Name: "Nag", Entity: "B", Body: []ir.Stmt{&ir.Observe{Channel: acks, Action: ir.Sent}}},
		{Name: "Idle"},
	}}
	got := map[string]string{}
	for event, lane := range entities(system) {
		got[event.Name] = lane
	}
	want := map[string]string{"Send": "sender", "Advance": "sender", "Deliver": "B", "Nag": "B", "Idle": ""}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
