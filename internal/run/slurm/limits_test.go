package slurm

import (
	"fmt"
	"testing"
)

func TestLimitsComeFromTheCluster(t *testing.T) {
	for scontrol, want := range map[string]limits{
		small: {index: 2, tasks: 2},
		`printf 'MaxArraySize = 50001\nSchedulerParameters = bf_continue,max_array_tasks=200,defer\n'`: {index: 50_000, tasks: 200},
		`echo "no controller" >&2; exit 1`: {index: 1000, tasks: 1000, assumed: true},
		`echo "MaxArraySize = many"`:       {index: 1000, tasks: 1000, assumed: true},
	} {
		p, _ := standIn(t, cluster{scontrol: scontrol})
		if got, err := p.askLimits(t.Context()); got != want || err != nil {
			t.Errorf("%s: got %v, %v", scontrol, got, err)
		}
	}
}

func TestAClusterWithoutArraysIsRefused(t *testing.T) {
	p, calls := standIn(t, cluster{scontrol: "echo MaxArraySize = 0"})
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet), calls()), "--shard I/N", "no sbatch", "no scancel")
}

func TestScriptsNeedNoSlurm(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	text, err := Plan{Shards: 1500, Pending: upTo(1500)}.Scripts(t.Context())
	requireTexts(t, fmt.Sprint(text, err), "1001 is assumed", "--array=1-500\n", "afterok:ARRAY1:ARRAY2 ", "no afterany", "<nil>")
}
