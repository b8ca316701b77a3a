package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"daghar/internal/datasets/catalog"
)

// The expected output has each quirk of the made-up data under what was left out.
func TestOtherPapersProfiles(t *testing.T) {
	var summaries strings.Builder
	for _, c := range []struct{ profile, datasets, evaluate, want string }{
		{"default", "HARTH MHEALTH PAMAP2 Shoaib USC-HAD WHARF WISDM-v1", "--model lda --domain invariant --protocol lodo",
			"share only accel-x"},
		{"jordao", "", "--model kim,kwapisz:epochs=3 --protocol sncv,fncv,ltcv,snls --folds 3", "t-tests at 90%"},
		{"harth", "", "--model svm:c=10:scale=minmax --domain harth --protocol loso --confusion " +
			"--merge shuffling=standing,cycling-standing-inactive=cycling-standing,cycling-sitting-inactive=cycling-sitting", "8   9  " +
			"  Precision"},
		{"reallife", "", "--model svm:multiclass=ovr:kernel=linear/rbf:gamma=0.01/1 " +
			"--domain reallife --protocol window-folds --folds 2", "no_gyro"},
		{"siirtola", "", "Shoaib MHEALTH --model lda:select=2:vote=3 --domain siirtola --protocol cross", "from Shoaib"},
	} {
		args := append([]string{"--profile", c.profile}, strings.Fields(c.datasets)...)
		out, fromZips := t.TempDir(), t.TempDir()
		summary := succeeds(t, append([]string{"build", "--data", unpacked, "--out", out}, args...)...).stdout
		summaries.WriteString(strings.ReplaceAll(summary, out+string(filepath.Separator), c.profile+"/") + "\n")
		succeeds(t, append([]string{"build", "--data", zipped, "--out", fromZips}, args...)...)
		requireSame(t, viewSums(t, out), viewSums(t, fromZips))
		succeeds(t, "verify", out)
		exits(t, exitDone, "Found 0 errors", append([]string{"audit", "--data", unpacked}, args...)...)
		got := succeeds(t, evaluating(out, c.evaluate)...)
		if want := strings.Join(strings.Fields(c.want),
			" "); !strings.Contains(strings.Join(strings.Fields(got.stdout+got.stderr), " "), want) {
			t.Errorf("%s: want %q in\n%s%s", c.profile, want, got.stdout, got.stderr)
		}
	}
	requireExpected(t, "papers.txt", summaries.String())
}

func TestEveryRecipeHasASource(t *testing.T) {
	known, err := catalog.Load()
	check(t, err)
	for _, profile := range catalog.Profiles() {
		for _, dataset := range catalog.DatasetsOf(profile) {
			if s, _ := known.SourceOf(dataset); s.Citation == "" || s.Licence == "" || s.URL == "" {
				t.Errorf("%s has no credit", dataset)
			}
		}
	}
	exits(t, exitDone, "that of the jordao profile is used", "recipe", "UTD-1")
	exits(t, exitUsage, "use --profile default or published", "recipe", "UCI", "--profile", "harth")
}

func TestFeatures(t *testing.T) {
	rows := strings.Split(succeeds(t, "features", "--set", "harth", "--out", built(t, "--profile", "harth")).stdout, "\n")
	requireCounts(t, rows[0], map[string]int{",": 161 + 9, "back-x-gravity-mean,": 1, "-correlation": 16})
	requireCounts(t, rows[1], map[string]int{",": 161 + 9, ",HARTH,train,6,S006,1,harth/S006.csv,0,0,5,standing": 1})
	exits(t, exitUsage, "--set", "features")
}

func TestAnArchiveBesideItsUnpackedFilesCountsOnce(t *testing.T) {
	both := copyOf(t, unpacked, "MHEALTH", "WISDM-v1")
	check(t, os.CopyFS(both, os.DirFS(copyOf(t, zipped, "MHEALTH", "WISDM-v1"))))
	requireSame(t, viewSums(t, built(t, "MHEALTH", "WISDM-v1")), viewSums(t, built(t, "MHEALTH", "WISDM-v1", "--data", both)))
}

func TestDamagedDatasets(t *testing.T) {
	mat := readFile(t, unpacked, "UTD-MHAD/Inertial/a3_s1_t1_inertial.mat")
	tar := readFile(t, zipped, "WISDM-v1/WISDM-v1.tar.gz")
	for _, c := range [][4]string{
		{"Shoaib", "Shoaib/Shoaib.rar", "Rar!", "bsdtar -xf"},
		{"UTD-1", "UTD-MHAD/a1_s1_t1_inertial.mat", mat[:len(mat)/2], "a1_s1_t1_inertial.mat: is cut short"},
		{"UTD-1", "UTD-MHAD/a1_s1_t1_inertial.mat", "\x89HDF" + mat, "save it with -v7"},
		{"USC-HAD", "USC-HAD/Subject1/a1t1.mat", mat, `has no matrix "sensor_readings"`},
		{"WISDM-v1", "WISDM-v1/WISDM_ar_v1.1_raw.txt", "1,Walking,5,1,2,3;\n\n1,Walking,6,1,two,3;", `raw.txt:3: "two" in field 5`},
		{"WISDM-v1", "WISDM-v1/WISDM_ar_v1.1_raw.txt", "1,Walking.,5,1,2,3;", `did you mean "Walking"?`},
		{"WISDM-v1", "WISDM-v1/a.tar.gz", tar[:len(tar)/2], "get it again"},
	} {
		exits(t, exitFailed, c[3], "build", c[0], "--data", study{c[1]: c[2]}.write(t), "--out", t.TempDir())
	}
}

func TestWindowsByMajority(t *testing.T) {
	labels := strings.Repeat("a", 24) + strings.Repeat("b", 16) + strings.Repeat("c", 5) + strings.Repeat("a",
		5) + strings.Repeat("x", 16)
	s := study{"ann/1.csv": lines("time,x,y,z,label", len(labels), func(i int) string {
		return fmt.Sprintf("%.1f,%s,%c", float64(i)/10, swaying(float64(i)/10), labels[i])
	})}
	out := s.builds(t, exitDone, "1 window mostly of no activity", `{activity}.csv"`, "*.csv\"\n  activity: {column: label}",
		"relabel: {walk: walk}", "relabel: keep\nclasses: [a, b, c]\nbalance: none\nslice: {seconds: 1, label: majority}")
	var got []string
	for _, row := range strings.Split(strings.TrimSpace(readFile(t, out, "baseline_view/Mine/train.csv")), "\n")[1:] {
		got = append(got, strings.Split(row, ",")[30])
	}
	requireSame(t, "aabbc", strings.Join(got, ""))
}

func TestNetsInEveryProtocol(t *testing.T) {
	out := built(t, "UCI", "MotionSense")
	flags := "--model imu-cnn:epochs=2:rotate,mlp2:epochs=2:optimizer=adadelta " +
		"--protocol holdout,lodo,cross,trial-folds --folds 2 --json --jobs"
	requireSame(t, succeeds(t, evaluating(out, flags, "1")...).stdout, succeeds(t, evaluating(out, flags, "3")...).stdout)
	for flags, want := range map[string]string{
		"chen-xue": "a layer needs 12 steps and gets 6", "cnn-pf --channels accel": "needs 6 channels and gets 3",
		"convnet --domain invariant": "needs a signal", "mlp3:optimizer=sgd:rate=1e20": "the loss is not finite",
		"knn:rotate --channels accel-x": "can be turned",
	} {
		exits(t, exitFailed, want, evaluating(out, "--model "+flags)...)
	}
}

func TestAJoinedFilterOnADatasetWithPositions(t *testing.T) {
	recipe := filepath.Join(t.TempDir(), "r.yaml")
	text := `{version: 1, name: Own, extends: standard, reader: {name: utd-mhad, path: UTD-MHAD, position: wrist}, relabel: keep,
		slice: {seconds: 1}, views: {baseline: [{remove_gravity: {joined: true}}]}, split: {train: 100, validation: 0, test: 0}}`
	if err := os.WriteFile(recipe, []byte(strings.ReplaceAll(text, "\t", " ")), 0o666); err != nil {
		t.Fatal(err)
	}
	succeeds(t, "build", "--recipe", recipe, "--data", unpacked, "--out", t.TempDir(), "--view", "baseline")
}
