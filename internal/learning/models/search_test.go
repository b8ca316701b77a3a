package models

import (
	"strings"
	"testing"
)

func TestAGridChoosesTheVote(t *testing.T) {
	for _, name := range []string{"knn:vote=1/3", "knn:vote=3/1"} {
		task, won := taskOf(blobs(30, 1), 2), 0
		task.Validation, task.ReportVote = blobs(30, 2), func(n int) { won = n }
		task.Vote = func(predicted []int, n int) []int {
			if n == 1 {
				return make([]int, len(predicted))
			}
			return predicted
		}
		if scoresOf(t, name, task, task.X); won != 3 {
			t.Errorf("%s chose %d", name, won)
		}
	}
}

func TestAGridThatChangesNothingIsRefused(t *testing.T) {
	for name, key := range map[string]string{"svm:degree=2/3": "degree", "mlp2:patience=0:keep=loss/last": "keep"} {
		if _, err := Parse(name); err == nil || !strings.Contains(err.Error(), key+" makes no difference") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	if _, err := Parse("svm:kernel=rbf/poly:degree=2/3"); err != nil {
		t.Error(err)
	}
}
