package slurm

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// quote joins words, quoted so that a POSIX shell reads them literally.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord.MatchString(word) {
			// Sbatch refuses a script that contains CR LF, so each CR is followed by an empty pair of quotes.
			quoted[i] = "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(word) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// script returns a task's shell script; its arguments are shell text. It redirects its own output, because sbatch --output
// would read a percent sign or a backslash in the path as a pattern. It appends, so that a requeued task keeps its log.
func (p Plan) script(setup, task, command string) string {
	return fmt.Sprintf(`#!/bin/sh
set -e
%sexec >>%s/%s 2>&1
echo "%s $SLURMD_NODENAME as job $SLURM_JOB_ID, $(date)"
cd %s
%s --jobs "${SLURM_CPUS_ON_NODE:-1}"
echo %s
`, setup, quote(p.Folder), logName(task), startMark, quote(p.WorkDir), command, quote(successLine))
}

func (p Plan) lastScript() string { return p.script("", lastTask, quote(p.LastCommand...)) }

func (p Plan) shardScript(a array) string {
	return p.script(findShard(a), `"$shard"`, fmt.Sprintf(`%s --shard "$shard/%d"`, quote(p.ShardCommand...), p.Shards))
}

// findShard returns the lines that set $shard from a task's index.
func findShard(a array) string {
	first, last := a.shards[0], a.shards[len(a.shards)-1]
	switch {
	case !a.renumbered:
		return "shard=$SLURM_ARRAY_TASK_ID\n"
	case last-first+1 == len(a.shards):
		return fmt.Sprintf("shard=$((SLURM_ARRAY_TASK_ID + %d))\n", first-1)
	}
	numbers := make([]string, len(a.shards))
	for i, shard := range a.shards {
		numbers[i] = strconv.Itoa(shard)
	}
	return "set -- " + strings.Join(numbers, " ") + "\nshift $((SLURM_ARRAY_TASK_ID - 1))\nshard=$1\n"
}
