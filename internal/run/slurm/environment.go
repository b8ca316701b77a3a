package slurm

import (
	"os"
	"slices"
	"strings"
)

// environment gives the variables for one of Slurm's programs, which read them as options. The user's defaults for new jobs,
// such as SBATCH_ACCOUNT, stay, and so does SLURM_CONF.
func environment(program string) []string {
	// These filter jobs, so that a running task would look ended, or be spared by scancel.
	unwanted := []string{"SQUEUE_", "SCANCEL_", "SLURM_CLUSTERS="}
	switch program {
	case "scontrol":
		unwanted = nil // it must describe the cluster that sbatch submits to
	case "sbatch":
		// The first would hold sbatch until the array ends, and the second would make an array of the last job.
		unwanted = []string{"SBATCH_WAIT=", "SBATCH_ARRAY_INX="}
	}
	return slices.DeleteFunc(os.Environ(), func(variable string) bool {
		return slices.ContainsFunc(unwanted, func(prefix string) bool { return strings.HasPrefix(variable, prefix) })
	})
}
