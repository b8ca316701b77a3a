package slurm

import (
	"context"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"time"
)

// limits says how large a job array may be. Both numbers are at least 1.
type limits struct {
	index   int  // the highest of a task
	tasks   int  // in one array
	assumed bool // whether they are Slurm's defaults, because the cluster did not answer
}

// defaultArraySize is the default of MaxArraySize, by slurm.conf(5).
const defaultArraySize = 1001

// size is the most shards in one array.
func (l limits) size() int { return min(l.index, l.tasks) }

var (
	maxArraySize  = regexp.MustCompile(`(?m)^MaxArraySize\s*=\s*(\d+)`)
	maxArrayTasks = regexp.MustCompile(`(?mi)^SchedulerParameters\s*=.*\bmax_array_tasks=(\d+)`)
)

// askLimits reads the cluster's configuration, if the plan has shards to run.
func (p Plan) askLimits(ctx context.Context) (limits, error) {
	if len(p.Pending) == 0 {
		return limits{index: 1, tasks: 1}, nil
	}
	brief, cancel := context.WithTimeout(ctx, 15*time.Second)
	defer cancel()
	config, _ := command(brief, "", "scontrol", "show", "config") // some clusters hide it, and a dry run needs no cluster
	size, found := setting(maxArraySize, config)
	if !found {
		size = defaultArraySize
	}
	if size < 2 {
		return limits{}, errors.New("this cluster's MaxArraySize allows no job arrays; submit a job with --shard I/N for each shard")
	}
	l := limits{index: size - 1, tasks: size - 1, assumed: !found}
	if tasks, _ := setting(maxArrayTasks, config); tasks > 0 {
		l.tasks = tasks
	}
	return l, ctx.Err()
}

func setting(pattern *regexp.Regexp, config string) (value int, found bool) {
	match := pattern.FindStringSubmatch(config)
	if match == nil {
		return 0, false
	}
	value, err := strconv.Atoi(match[1])
	return value, err == nil
}

// below gives the limits to try after the cluster has refused an array, and false if it was as small as can be.
func (l limits) below(refused array) (limits, bool) {
	l.index = slices.Max(refused.indexes()) / 2
	return l, l.index > 0
}
