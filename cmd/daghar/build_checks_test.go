package main

import "testing"

func TestOnlyMarksInCommentsCount(t *testing.T) {
	for text, want := range map[string]int{
		"# A line marked CHECK is a guess.\nname: a\n": 0,
		`files: "a # CHECK: b" # it's sure`:            0,
		"a: it's # CHECK: it's a guess\n# CHECK: b\n":  2,
		`a: "#" # CHECK: "one", CHECK: two`:            1,
	} {
		requireSame(t, want, countChecks([]byte(text)))
	}
	s := study{"a/walk.csv": walk(300, 50)}
	s.builds(t, exitDone, "mine.yaml still has 1 line marked CHECK", "name: csv", "name: csv # CHECK: so")
}
