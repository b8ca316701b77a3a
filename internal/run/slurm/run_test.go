package slurm

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestAFailedTaskIsReportedWithItsLog(t *testing.T) {
	p, calls := standIn(t, cluster{sbatch: accepting, squeue: `echo out of room >2.log; echo ` + successLine + ` >7.log
printf '11 1 COMPLETED\n11 2 OUT_OF_MEMORY\n12 N/A CANCELLED\n'`})
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet)),
		"shard 2/9 ended as OUT_OF_MEMORY", "out of room", "shard 3/9 ended as UNKNOWN", "no shard 1/", "no shard 7/", "no last job")
	requireTexts(t, calls(), "--array=1-3,7", "--dependency=afterok:11", "squeue --clusters=far", "no scancel")
}

func TestAFailureInALaterArrayNamesItsShard(t *testing.T) {
	p, calls := standIn(t, cluster{sbatch: accepting, scontrol: small,
		squeue: `printf '11 1 COMPLETED\n11 2 COMPLETED\n12 1 COMPLETED\n12 2 TIMEOUT\n13 N/A CANCELLED\n'`})
	p.MaxRunning = 1
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet)), "shard 7/9 ended as TIMEOUT", "no shard 2/", "no shard 3/")
	requireTexts(t, calls(), "--array=1-2%1\n", "--array=1-2%1 --dependency=afterany:11 --clusters=far", "afterok:11:12")
}

func TestManyFailuresAreCounted(t *testing.T) {
	p, _ := standIn(t, cluster{sbatch: accepting})
	p.Shards, p.Pending = 50, upTo(50)
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet)), "shard 20/50", "no shard 21/50", "30 other shards failed too")
}

func TestAnInterruptionCancelsAllJobs(t *testing.T) {
	for scancel, left := range map[string]bool{"": false, "exit 1": true} {
		p, calls := standIn(t, cluster{sbatch: accepting, scontrol: small, squeue: `echo 11 1 RUNNING`, scancel: scancel})
		ctx, interrupt := context.WithCancel(t.Context())
		err := p.Run(ctx, func(float64, string) { interrupt() })
		if _, ok := errors.AsType[LeftRunningError](err); ok != left || !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		requireTexts(t, calls(), "scancel --clusters=far 13 12 11")
	}
}

func TestAJobThatIsSubmittedDuringAnInterruptionIsCancelled(t *testing.T) {
	p, calls := standIn(t, cluster{scontrol: small, sbatch: "read _ <begun; read _ <interrupted; echo 11"})
	if _, err := command(t.Context(), "", "mkfifo", p.Folder+"/begun", p.Folder+"/interrupted"); err != nil {
		t.Fatal(err)
	}
	ctx, interrupt := context.WithCancel(t.Context())
	go func() {
		_ = os.WriteFile(p.Folder+"/begun", nil, 0o666) // it returns when sbatch reads the pipe
		interrupt()
		_ = os.WriteFile(p.Folder+"/interrupted", nil, 0o666)
	}()
	requireTexts(t, fmt.Sprint(p.Run(ctx, quiet), calls()), "canceled", "scancel 11\n", "no afterok")
}

func TestARefusalMidwayCancelsTheJobsBefore(t *testing.T) {
	for refused, want := range map[string]string{"1": "no scancel", "2": "scancel 11\n", "3": "scancel 12 11\n"} {
		p, calls := standIn(t, cluster{scontrol: small,
			sbatch: `if [ $call = ` + refused + ` ]; then echo over the limit >&2; exit 1; fi; echo 1$call`})
		requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet), calls()), "over the limit", want, "no squeue")
	}
}

func TestArraysShrinkUntilTheClusterTakesThem(t *testing.T) {
	const refuse = "echo Invalid job array specification >&2; exit 1"
	p, calls := standIn(t, cluster{sbatch: `case "$*" in *--array=1-3*) ` + refuse + ";; esac\n" + accepting,
		squeue: `for job in 11 12 13 14; do echo $job 1 COMPLETED; done; echo 15 N/A COMPLETED`})
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet), calls()), "<nil>", "afterok:11:12:13:14 ")

	p, _ = standIn(t, cluster{sbatch: refuse})
	requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet)), "Invalid job array")
}

func TestARequeuedTaskIsFollowedToItsEnd(t *testing.T) {
	p, _ := standIn(t, cluster{sbatch: accepting, squeue: `case $call in
1) printf '11 1 NODE_FAIL\n12 N/A CANCELLED\n';;
2) printf '11 1 PENDING launch failed requeued held\n12 N/A PENDING Dependency\n';;
*) printf '11 1 COMPLETED\n12 N/A COMPLETED\n';; esac`})
	p.Pending = []int{1}
	said := ""
	err := p.Run(t.Context(), func(_ float64, status string) { said += status + "\n" })
	requireTexts(t, fmt.Sprint(err, said), "<nil>", "0 ended, 0 running, 1 waiting, 1 held")
}

func TestTheLastJobIsSubmittedAgainOnlyAfterARequeue(t *testing.T) {
	for starts, want := range map[int]string{1: "the last job ended as CANCELLED", 2: "<nil>"} {
		log := strings.Repeat(startMark+"\n", starts) + successLine
		p, _ := standIn(t, cluster{sbatch: accepting,
			squeue: "echo '" + log + `' >1.log; printf '11 1 COMPLETED\n12 N/A CANCELLED\n13 N/A COMPLETED\n'`})
		p.Pending = []int{1}
		requireTexts(t, fmt.Sprint(p.Run(t.Context(), quiet)), want)
	}
}

func TestAwaitFollowsSavedJobs(t *testing.T) {
	for saved, want := range map[string]string{
		`{"Array":"11","Last":"12","Cluster":"far"}`: "`scancel --clusters=far 12 11`", // as release 0.1.0 writes it
		`{"Array":"","Last":"12","Cluster":""}`:      "`scancel 12`",
		`{"Arrays":["10","11"],"Last":"12"}`:         "`scancel 12 11 10`",
		`{"Arrays":["11"],"Last":""}`:                "`scancel 11`",
		`{"Arrays":["9"],"Last":"10"}`:               "<nil>",
		`{"Arr`:                                      "<nil>",
	} {
		p, calls := standIn(t, cluster{squeue: `printf '11 1 RUNNING\n12 N/A PENDING\n'`})
		if err := os.WriteFile(p.jobsFile(), []byte(saved), 0o666); err != nil {
			t.Fatal(err)
		}
		ctx, interrupt := context.WithCancel(t.Context())
		requireTexts(t, fmt.Sprint(p.Await(ctx, func(float64, string) { interrupt() })), want)
		requireTexts(t, calls(), "no scancel")
		interrupt()
	}
}

func TestEachArrayIsSavedBeforeTheNextIsSubmitted(t *testing.T) {
	p, calls := standIn(t, cluster{scontrol: small, sbatch: "cat jobs.json >>calls\n" + accepting})
	_ = p.Run(t.Context(), quiet) // the tasks never ran
	requireTexts(t, calls(), `"Arrays":["11"]`, `"Arrays":["11","12"]`)
}
