package pipeline

import (
	"strings"
	"testing"
)

func TestAStepReadsBackFromItsText(t *testing.T) {
	for _, text := range []string{
		"add_gravity", "convert_units: {accel: m/s2, gyro: rad/s}", "resample: {rate: 12.5, method: polyphase}",
		"decimate: {rate: 10}", "remove_gravity: {order: 3, cutoff: 0.3, always: true}", "low_pass: {order: 4, cutoff: 5}",
		"magnitude: {sensor: back}",
	} {
		var s Step
		if err := s.UnmarshalText([]byte(text)); err != nil || s.String() != text {
			t.Errorf("%s reads as %v, with %v", text, s, err)
		}
	}
}

func FuzzStep(f *testing.F) {
	f.Add("remove_gravity: {order: 3, cutoff: 0.3, joined: true}")
	f.Add("add_gravity], baseline: [add_gravity")
	f.Fuzz(func(t *testing.T, text string) {
		var s Step
		if s.UnmarshalText([]byte(text)) != nil {
			return
		}
		if s.Name == "" || s.String() != text {
			t.Errorf("%q reads as %q", text, s)
		}
		_ = (&Input{Steps: []Step{s}, Channels: []string{"x"}, Seconds: 3}).Check() // it must only not panic
	})
}

func TestChangesAreFoundKeyByKey(t *testing.T) {
	builtin, err := Builtin("default", "KuHar")
	if err != nil {
		t.Fatal(err)
	}
	input := &Input{Steps: []Step{StandardGravityFilter()}, Channels: []string{"accel-x"}, Seconds: 5}
	for _, c := range []struct {
		changes       Changes
		keys, profile string // of the standardized view
	}{
		{Changes{}, "", "default"},
		{Changes{Seed: new(uint32(42)), Shares: &[3]int{70, 20, 10}}, "", "default"},
		{Changes{Up: "-z"}, "up", "default"},
		{Changes{Seed: new(uint32(7)), Path: `a "b": {c`}, "reader.path split.seed", ""},
		{Changes{Input: input}, "channels slice.last slice.seconds slice.trim views.baseline views.standardized", ""},
	} {
		changed, err := builtin.Change(c.changes)
		if err != nil {
			t.Fatal(err)
		}
		stored, _ := changed.MarshalJSON()
		again, err := Parse("stored", stored)
		if err != nil {
			t.Fatal(err)
		}
		if keys := strings.Join(again.Differences(builtin), " "); keys != c.keys || again.Profile(Standardized) != c.profile {
			t.Errorf("%+v changes %q, and gives the profile %q", c.changes, keys, again.Profile(Standardized))
		}
	}
}
