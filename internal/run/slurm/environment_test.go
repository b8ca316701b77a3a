package slurm

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestTheUsersFiltersDoNotHideJobs(t *testing.T) {
	const filters = "SQUEUE_PARTITION SQUEUE_ACCOUNT SQUEUE_USERS SCANCEL_PARTITION SCANCEL_INTERACTIVE SLURM_CLUSTERS"
	const others = "SLURM_CONF SBATCH_ACCOUNT SBATCH_WAIT SBATCH_WAIT_ALL_NODES SBATCH_ARRAY_INX"
	for variable := range strings.FieldsSeq(filters + " " + others) {
		t.Setenv(variable, "set")
	}
	p, _ := standIn(t, cluster{sbatch: accepting, squeue: `[ -n "$SQUEUE_PARTITION" ] || echo 11 1 RUNNING`})
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	requireTexts(t, fmt.Sprint(p.Run(ctx, func(float64, string) { interrupt() })), "canceled", "no UNKNOWN")

	for program, want := range map[string][]string{
		"squeue":   {"SLURM_CONF=", "no SQUEUE_", "no SLURM_CLUSTERS="},
		"scancel":  {"SLURM_CONF=", "no SCANCEL_", "no SLURM_CLUSTERS="},
		"scontrol": {"SLURM_CONF=", "SLURM_CLUSTERS="},
		"sbatch":   {"SLURM_CLUSTERS=", "SBATCH_ACCOUNT=", "SBATCH_WAIT_ALL_NODES=", "no SBATCH_WAIT=", "no SBATCH_ARRAY_INX="},
	} {
		seen, _ := os.ReadFile(filepath.Join(p.Folder, program+".env"))
		requireTexts(t, string(seen), want...)
	}
}
