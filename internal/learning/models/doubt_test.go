package models

import "testing"

func TestOptionsThatNeedMoreWindowsAreDoubted(t *testing.T) {
	for name, want := range map[string]bool{
		"knn": false, "knn:k=21": true, "knn:k=5/21": false, "knn:k=21/99": true,
		"qda": true, "qda:reg=0.1": false, "qda:select=3": false, "rf": false,
	} {
		m, err := Parse(name)
		if got := m.Doubt([]int{10, 0, 50}, 20); err != nil || (got != "") != want {
			t.Errorf("%s: got %q and %v", name, got, err)
		}
	}
}
