package draft

import "testing"

func TestPatternsOfPaths(t *testing.T) {
	for want, paths := range map[string][]string{
		"{user}/{activity}":           {"ann/walk", "ann/sit", "bo/stairs up"},
		"{activity}/s{user}_t{trial}": {"walk/s1_t1", "walk/s2_t2", "run/s1_t2"},
	} {
		pieces := piecesOf(paths)
		if assignRoles(pieces, roles()); patternOf(pieces) != want {
			t.Errorf("got %s, want %s", patternOf(pieces), want)
		}
	}
}

func TestClassesOfNames(t *testing.T) {
	for name, want := range map[string]string{"WalkingUpstairs": "stair up", "jogging": "run", "Sitting": "sit", "cycling": ""} {
		if got := classOf(name); got != want {
			t.Errorf("%s is %q, want %q", name, got, want)
		}
	}
}
