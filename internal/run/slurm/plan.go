// Package slurm runs work as a job array with a last job that depends on it. Slurm is the scheduler: this package only
// submits, follows and cancels, with sbatch, squeue and scancel.
package slurm

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A Plan is some shards of a command, and a command that ends their work.
type Plan struct {
	Name    string   // of the jobs
	Folder  string   // absolute; for the logs
	WorkDir string   // absolute; in which the commands run
	Options []string // for sbatch
	Shards  int
	Pending []int    // the shards to run, rising; may be empty
	Shard   []string // a program and its arguments, which --shard and --jobs will follow
	Last    []string // the same, which --jobs will follow
}

// finished is the last line of a log whose command succeeded. It tells that after Slurm has forgotten the job.
const finished = "daghar: finished"

var plainWord = regexp.MustCompile(`^[\w@%+=:,./-]+$`)

// quote makes words that a POSIX shell takes as they are.
func quote(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		if quoted[i] = word; !plainWord.MatchString(word) {
			// Sbatch refuses a script in which a line ends as in DOS.
			quoted[i] = "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(word) + "'"
		}
	}
	return strings.Join(quoted, " ")
}

// script opens its log itself: Slurm would take a percent sign or a backslash in the path for a pattern.
func (p Plan) script(task string, command []string, more string) string {
	return fmt.Sprintf("#!/bin/sh\nset -e\nexec >%s/%s 2>&1\ncd %s\n%s%s --jobs \"${SLURM_CPUS_ON_NODE:-1}\"\necho %s\n",
		quote(p.Folder), logOf(task), quote(p.WorkDir), quote(command...), more, quote(finished))
}

// A submission is the arguments of sbatch, and the script that it reads.
type submission struct {
	args   []string
	script string
}

func (p Plan) args(more ...string) []string {
	return slices.Concat(p.Options, []string{"--parsable", "--job-name=" + p.Name, "--output=/dev/null"}, more)
}

func (p Plan) array() submission {
	return submission{
		p.args("--array=" + ranges(p.Pending)),
		p.script(`"$SLURM_ARRAY_TASK_ID"`, p.Shard, fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d"`, p.Shards)),
	}
}

// last waits for an array, unless that is "". By default, Slurm would keep it waiting for ever after a failure.
func (p Plan) last(array string) submission {
	s := submission{p.args(), p.script(lastTask, p.Last, "")}
	if array != "" {
		s.args = append(s.args, "--dependency=afterok:"+array, "--kill-on-invalid-dep=yes")
	}
	return s
}

const lastTask = "last"

func logOf(task string) string { return task + ".log" }

// ranges writes rising numbers as in "1-3,7".
func ranges(numbers []int) string {
	var all []string
	for from, i := 0, 1; i <= len(numbers); i++ {
		if i == len(numbers) || numbers[i] != numbers[i-1]+1 {
			if text := strconv.Itoa(numbers[from]); from == i-1 {
				all = append(all, text)
			} else {
				all = append(all, fmt.Sprint(text, "-", numbers[i-1]))
			}
			from = i
		}
	}
	return strings.Join(all, ",")
}

// String gives the scripts, each under the command that would submit it.
func (p Plan) String() (text string) {
	show := func(title string, s submission) {
		text += fmt.Sprintf("# %s:\n# sbatch %s\n%s\n", title, strings.ReplaceAll(quote(s.args...), "\n", "\n# "), s.script)
	}
	array := ""
	if len(p.Pending) > 0 {
		array = "ARRAY"
		show("The job array", p.array())
	}
	show("The last job", p.last(array))
	return text
}
