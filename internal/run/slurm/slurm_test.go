package slurm

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestWordsStayText(t *testing.T) {
	words := []string{"a b", "it's", `"$(echo no)"`, "`echo no`", "", "*", "~", "%j\\", "two\r\nlines", "#SBATCH"}
	folder := filepath.Join(t.TempDir(), "it's $HOME")
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	command := append([]string{"printf", "<%s>"}, words...)
	script := Plan{WorkDir: folder, Folder: folder, Shards: 4, ShardCommand: command}.arrayJob().script
	cmd := exec.Command("sh", "-c", script)
	cmd.Env = append(os.Environ(), "SLURM_ARRAY_TASK_ID=3", "SLURM_CPUS_ON_NODE=8")
	want := "<" + strings.Join(words, "><") + "><--shard><3/4><--jobs><8>" + successLine + "\n"
	err := cmd.Run()
	if got, _ := os.ReadFile(filepath.Join(folder, "3.log")); err != nil || string(got) != want || strings.Contains(script, "\r\n") {
		t.Errorf("got %q, %v", got, err)
	}
}

// standIn puts scripts on the PATH for Slurm's programs. They run in the plan's folder, and note their calls there.
func standIn(t *testing.T, sbatch, squeue string) (p Plan, calls func() string) {
	p = Plan{Name: "test", Folder: t.TempDir(), Shards: 9, Pending: []int{1, 2, 3, 7}}
	for name, body := range map[string]string{"sbatch": sbatch, "squeue": squeue, "scancel": ""} {
		script := "#!/bin/sh\ncd " + quote(p.Folder) + "\necho " + name + ` "$@" >>calls` + "\n" + body
		script += "\nenv | grep -E '^(SLURM|SBATCH|SQUEUE|SCANCEL)_' >" + name + ".env || true\n"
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

const accepting = `case "$*" in *--array*) echo "11;far";; *) echo "12;far";; esac`

func requireTexts(t *testing.T, got string, want ...string) {
	t.Helper()
	for _, text := range want {
		if absent, negated := strings.CutPrefix(text, "no "); strings.Contains(got, absent) == negated {
			t.Errorf("want %q in:\n%s", text, got)
		}
	}
}

func TestAFailedTaskIsReportedWithItsLog(t *testing.T) {
	p, calls := standIn(t, accepting, `echo out of room >2.log; echo `+successLine+` >7.log
printf '11 1 COMPLETED\n11 2 OUT_OF_MEMORY\n12 N/A CANCELLED\n'`)
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), func(float64, string) {})),
		"shard 2/9 ended as OUT_OF_MEMORY", "out of room", "shard 3/9 ended as UNKNOWN", "no shard 1/", "no shard 7/", "no last job")
	requireTexts(t, calls(), "--array=1-3,7", "--dependency=afterok:11", "squeue --clusters=far", "no scancel")
}

func TestJobsAreCancelled(t *testing.T) {
	p, calls := standIn(t, accepting, `echo 11 1 RUNNING`)
	ctx, interrupt := context.WithCancel(t.Context())
	requireTexts(t, fmt.Sprint(p.Run(ctx, func(float64, string) { interrupt() })), "canceled")
	requireTexts(t, calls(), "scancel --clusters=far 11 12")

	p, calls = standIn(t, `case "$*" in *--array*) echo 11;; *) echo over the limit >&2; exit 1;; esac`, "")
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), nil)), "over the limit")
	requireTexts(t, calls(), "scancel 11")
}
