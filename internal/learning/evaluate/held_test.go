package evaluate

import (
	"testing"

	"daghar/internal/numeric/matrix"
)

func TestAMatrixIsMadeOnceAndLetGoAfterItsLastUser(t *testing.T) {
	made := 0
	build := func(source matrix.Matrix) (matrix.Matrix, error) { made++; return matrix.New(source.Rows+1, 1), nil }
	samples := &held{build: build}
	features := &held{source: samples, build: build}
	features.reserve()
	features.reserve()
	for range 2 {
		if x, err := features.get(); err != nil || x.Rows != 2 || made != 2 || samples.x.Data != nil {
			t.Errorf("got %d rows and %v after %d builds, and the samples are %v", x.Rows, err, made, samples.x.Data)
		}
		features.release()
	}
	if features.x.Data != nil {
		t.Error("the features are kept")
	}
}
