//go:build unix

package main

import (
	"fmt"
	"path/filepath"
)

// tenTimesTheWindows measures how the peak memory of the commands that take whole views grows with them.
func tenTimesTheWindows(o options, scratch string) (plan, error) {
	const windows = 110 // of each user and activity
	p := plan{rounds: min(o.rounds, 3)}
	small := map[string]*benchmark{}
	for _, users := range []int{20, 200} {
		dir := filepath.Join(scratch, fmt.Sprint(users))
		out := filepath.Join(dir, "out")
		recipe, err := study{users: users, activities: len(activities), seconds: 3*windows + 1, rate: 20}.write(dir)
		if err == nil {
			err = runAll(o.build(recipe, out, "--shard", "1/1"))
		}
		if err != nil {
			return p, err
		}
		for _, args := range [][]string{
			{"merge", "--out", out},
			{"verify", out},
			{"features", "--out", out, "--set", "frequency"},
			{"report", "--out", out, "--html", filepath.Join(dir, "report.html")},
		} {
			name, written := args[0], ""
			if name == "merge" { // which does nothing if its views are there
				written = filepath.Join(out, "standardized_view")
			}
			b := p.add(fmt.Sprintf("%s, %d windows", name, users*len(activities)*windows), written,
				command(append([]string{o.program}, args...)...))
			if small[name] == nil {
				small[name] = b
			} else {
				p.compare(name+"'s peak at ten times the windows", b, small[name], peak)
			}
		}
	}
	return p, nil
}

// cohort measures the balanced merge of 20 million windows of two samples each.
func cohort(o options, scratch string) (plan, error) {
	const tiny = "channels: [accel-x]\nslice: {seconds: 0.1, overlap: 0.5}\n"
	p, out := plan{rounds: 1}, filepath.Join(scratch, "out")
	recipe, err := study{users: 1000, activities: 2, seconds: 501, rate: 20, keys: tiny}.write(scratch)
	p.add("one shard of 20 million tiny windows", "", o.build(recipe, out, "--shard", "1/1", "--view", "standardized"))
	p.add("their merge, balanced", "", command(o.program, "merge", "--out", out))
	return p, err
}
