package layout

import (
	"fmt"
	"strings"
	"testing"
)

func TestPatterns(t *testing.T) {
	for _, c := range [][3]string{
		{"{user}_{activity}_{trial}.csv", "ann_stairs_up_2.CSV", "{ann stairs_up 2 []}"},
		{"{user}_{trial}.csv", "mary_ann_2.csv.gz", "{mary_ann  2 []}"},
		{"**/{user}/*.csv", "a/b/ann/x.xlsx", "{ann   [a/b/ x]}"},
		{"{user}/{activity}.csv", "all.zip/study/ann.zip/walk.csv", "{ann walk  []}"},
		{"{user}/{activity}.csv", "ann.zip/walk.csv", "{ann walk  []}"},
		{"{user}/{activity}.csv", "all.zip/study/ann/walk.csv", "{ann walk  []}"},
		{"{user}/{user}.csv", "ann/bo.csv", ""},
		{"{user}/{activity}.csv", "old/ann/walk.csv", ""},
		{"{user}/{activity}.csv", "ann/walk.png", ""},
	} {
		p, err := ParsePattern(c[0])
		if err != nil {
			t.Fatal(err)
		}
		if n, ok := p.Match(c[1]); ok != (c[2] != "") || ok && fmt.Sprint(n) != c[2] {
			t.Errorf("%q: got %v, %v", c, n, ok)
		}
	}
}

func FuzzPattern(f *testing.F) {
	f.Add("a/{user}/**/*_{trial}.csv", "a.zip/b/c/d_1.csv")
	f.Fuzz(func(t *testing.T, text, path string) {
		p, err := ParsePattern(text)
		if err != nil {
			return
		}
		if n, _ := p.Match(path); strings.Contains(n.User+n.Activity+n.Trial, "/") || p.Folder() != "" && p.Below() == nil {
			t.Errorf("got %v", n)
		}
	})
}
