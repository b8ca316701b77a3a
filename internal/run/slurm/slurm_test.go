package slurm

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// A cluster holds the shell text that stands in for each of Slurm's programs.
type cluster struct{ sbatch, squeue, scancel, scontrol string }

const (
	// accepting numbers the jobs from 11.
	accepting = `echo >>taken; echo "$((10 + $(wc -l <taken)));far"`
	// small lets an array have the indexes 1 and 2.
	small = `echo "MaxArraySize            = 3"`
)

// standIn puts the cluster's scripts on the PATH. They run in the plan's folder, and note their calls there. In them, $call
// counts the program's calls from 1.
func standIn(t *testing.T, c cluster) (p Plan, calls func() string) {
	p = Plan{Name: "test", Folder: t.TempDir(), Shards: 9, Pending: []int{1, 2, 3, 7}}
	for name, body := range map[string]string{"sbatch": c.sbatch, "squeue": c.squeue, "scancel": c.scancel, "scontrol": c.scontrol} {
		script := "#!/bin/sh\ncd " + quote(p.Folder) + "\necho " + name + ` "$@" >>calls` + "\ncall=$(grep -c ^" + name + " calls)\n"
		script += "env | grep -E '^(SLURM|SBATCH|SQUEUE|SCANCEL)_' >" + name + ".env || true\n" + body + "\n"
		if err := os.WriteFile(filepath.Join(p.Folder, name), []byte(script), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", p.Folder+string(os.PathListSeparator)+os.Getenv("PATH"))
	return p, func() string {
		text, _ := os.ReadFile(filepath.Join(p.Folder, "calls"))
		return string(text)
	}
}

func quiet(float64, string) {}

func requireTexts(t *testing.T, got string, want ...string) {
	t.Helper()
	for _, text := range want {
		if absent, negated := strings.CutPrefix(text, "no "); strings.Contains(got, absent) == negated {
			t.Errorf("want %q in:\n%s", text, got)
		}
	}
}
