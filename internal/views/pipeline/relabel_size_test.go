package pipeline

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"daghar/internal/files/strictyaml"
)

// One large recipe must cost about as much as twenty small ones. A search through the keys makes it twenty times that.
func TestManyKeysTakeLinearTime(t *testing.T) {
	relabel := func(n int) {
		var classes, keys strings.Builder
		windows := make([]Window, n)
		for i := range n {
			fmt.Fprintf(&classes, "c%d,", i)
			fmt.Fprintf(&keys, "A%d: C%d,", i, i)
			windows[i].Trial = &Trial{Activity: fmt.Sprint("a", i)}
		}
		node, err := strictyaml.Parse("r.yaml", fmt.Appendf(nil, "classes: [%s]\nrelabel: {%s}", &classes, &keys))
		if err != nil {
			t.Fatal(err)
		}
		var l labels
		err = node.Over(node).Read(func(root strictyaml.Value) { l = readLabels(root.Get("relabel"), root.Get("classes")) })
		if _, unused := l.assign(windows); err != nil || unused != nil || windows[n-1].Class != n-1 {
			t.Fatalf("got the class %d, %d unused keys and %v", windows[n-1].Class, len(unused), err)
		}
	}
	var ratio float64
	for range 3 { // another process may hold up a try
		start := time.Now()
		for range 20 {
			relabel(1000)
		}
		small := time.Since(start)
		relabel(20_000)
		if ratio = float64(time.Since(start)-small) / float64(small); ratio < 4 {
			return
		}
	}
	t.Errorf("the large recipe takes %.0f times as long", ratio)
}
