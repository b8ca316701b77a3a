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

// A Plan describes a job array with a task for each shard, and a last job that runs when all of them have succeeded.
type Plan struct {
	Name         string   // of the jobs
	Folder       string   // absolute; for the logs
	WorkDir      string   // absolute; in which the commands run
	Options      []string // for sbatch
	Shards       int
	Pending      []int    // the shards to run, in ascending order; may be empty
	ShardCommand []string // a program and its arguments; --shard and --jobs are appended
	LastCommand  []string // the same for the last job; --jobs is appended
}

// successLine ends the log of a command that succeeded. It proves success even after Slurm has purged the job.
const successLine = "daghar: finished"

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

// script returns a task's shell script. It redirects its own output, because sbatch --output would read a percent sign or a
// backslash in the path as a pattern.
func (p Plan) script(task string, command []string, more string) string {
	return fmt.Sprintf("#!/bin/sh\nset -e\nexec >%s/%s 2>&1\ncd %s\n%s%s --jobs \"${SLURM_CPUS_ON_NODE:-1}\"\necho %s\n",
		quote(p.Folder), logName(task), quote(p.WorkDir), quote(command...), more, quote(successLine))
}

// A submission is the arguments of sbatch, and the script that it reads.
type submission struct {
	args   []string
	script string
}

func (p Plan) args(more ...string) []string {
	return slices.Concat(p.Options, []string{"--parsable", "--job-name=" + p.Name, "--output=/dev/null"}, more)
}

func (p Plan) arrayJob() submission {
	return submission{
		p.args("--array=" + formatRanges(p.Pending)),
		p.script(`"$SLURM_ARRAY_TASK_ID"`, p.ShardCommand, fmt.Sprintf(` --shard "$SLURM_ARRAY_TASK_ID/%d"`, p.Shards)),
	}
}

// lastJob depends on the job array with the given ID, if that is not "". It is killed if the array fails, because Slurm
// would otherwise keep it pending for ever.
func (p Plan) lastJob(array string) submission {
	s := submission{p.args(), p.script(lastTask, p.LastCommand, "")}
	if array != "" {
		s.args = append(s.args, "--dependency=afterok:"+array, "--kill-on-invalid-dep=yes")
	}
	return s
}

const lastTask = "last"

func logName(task string) string { return task + ".log" }

// formatRanges writes ascending numbers as in "1-3,7".
func formatRanges(numbers []int) string {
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
		show("The job array", p.arrayJob())
	}
	show("The last job", p.lastJob(array))
	return text
}
