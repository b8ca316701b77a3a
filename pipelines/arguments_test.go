package pipelines

import (
	"context"
	"strings"
	"testing"
)

func errorOf[T *Index | *View | *Selection | *Recipe | *Inspection | []byte](_ T, err error) error {
	return err
}

func TestBadArgumentsAreErrors(t *testing.T) {
	r, err := Builtin("default", "UCI")
	if err != nil {
		t.Fatal(err)
	}
	var noContext context.Context
	ctx, views, store := t.Context(), []string{Baseline}, func([]float32) (int64, error) { return 0, nil }
	_, noEmit := r.Recordings(ctx, ".", "", nil)
	one := &Index{Shapes: []Shape{{Steps: 1}}}
	for _, c := range []struct {
		want string
		err  error
	}{
		{"no view", errorOf(r.Cut(ctx, Job{Store: store}))},
		{"Store is nil", errorOf(r.Cut(ctx, Job{Views: views}))},
		{"no shard 3 of 2", errorOf(r.Cut(ctx, Job{Views: views, Store: store, Shard: 3, Shards: 2}))},
		{"no shard 0 of 2", errorOf(r.Cut(ctx, Job{Views: views, Store: store, Shards: 2}))},
		{"ctx is nil", errorOf(r.Run(noContext, ".", Baseline))},
		{"emit is nil", noEmit},
		{"no such folder", errorOf(r.Inspect(ctx, "absent", nil, nil))},
		{"index is nil", errorOf(r.Select(nil))},
		{"no Trial", errorOf(r.Select(&Index{Windows: []Window{{}}}))},
		{"recipe is empty", errorOf(new(Recipe).Run(ctx, ".", Baseline))},
		{"recipe is empty", errorOf((*Recipe)(nil).With("name: x"))},
		{"recipe is empty", errorOf(new(Recipe).MarshalJSON())},
		{"index is nil", one.Append(nil, nil)},
		{"2 views", one.Append(&Index{Shapes: make([]Shape, 2)}, nil)},
		{"make them equal", one.Append(&Index{Shapes: []Shape{{Channels: []string{"x"}}}}, nil)},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("got %v, want %s", c.err, c.want)
		}
	}
	if samples := (&View{Shape: Shape{Channels: []string{"x"}, Steps: 2}}).Samples(Window{At: 5}); samples != nil {
		t.Errorf("a window outside the view has the samples %v", samples)
	}
}
