package slurm

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func runTask(script string, index int) error {
	cmd := exec.Command("sh", "-c", script)
	cmd.Env = append(os.Environ(), fmt.Sprint("SLURM_ARRAY_TASK_ID=", index), "SLURM_CPUS_ON_NODE=8", "SLURMD_NODENAME=n1")
	return cmd.Run()
}

func TestWordsStayText(t *testing.T) {
	words := []string{"a b", "it's", `"$(echo no)"`, "`echo no`", "", "*", "~", "%j\\", "two\r\nlines", "#SBATCH"}
	folder := filepath.Join(t.TempDir(), "it's $HOME")
	if err := os.Mkdir(folder, 0o777); err != nil {
		t.Fatal(err)
	}
	command := append([]string{"printf", "<%s>"}, words...)
	script := Plan{WorkDir: folder, Folder: folder, Shards: 4, ShardCommand: command}.shardScript(array{shards: []int{3}})
	want := "\n<" + strings.Join(words, "><") + "><--shard><3/4><--jobs><8>" + successLine + "\n"
	err := runTask(script, 3)
	got, _ := os.ReadFile(filepath.Join(folder, "3.log"))
	if err != nil || !strings.HasSuffix(string(got), want) || strings.Contains(script, "\r\n") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestEachTaskFindsItsShard(t *testing.T) {
	p := Plan{WorkDir: ".", Folder: t.TempDir(), Shards: 9000, ShardCommand: []string{"echo"}}
	shards := []int{1, 2, 4, 5, 6, 7, 8, 90, 8999, 9000}
	for _, a := range divide(shards, limits{index: 5, tasks: 3}, 0) {
		for _, index := range a.indexes() {
			if err := runTask(p.shardScript(a), index); err != nil {
				t.Fatal(err)
			}
		}
	}
	for _, shard := range shards {
		if log := p.readLog(fmt.Sprint(shard)); log.starts != 1 || log.lines[1] != fmt.Sprintf("--shard %d/9000 --jobs 8", shard) {
			t.Errorf("shard %d has the log %v", shard, log)
		}
	}
}

func TestALogKeepsEveryStartAndTheLatestCounts(t *testing.T) {
	p := Plan{WorkDir: ".", Folder: t.TempDir()}
	for i, program := range []string{"true", "false", "true"} {
		p.LastCommand = []string{program}
		err := runTask(p.lastScript(), 0)
		log := p.readLog(lastTask)
		if log.starts != i+1 || log.succeeded() != (err == nil) || !strings.HasPrefix(log.lines[0], startMark+" n1") {
			t.Errorf("start %d gave %v and the log %v", i+1, err, log)
		}
	}
}
