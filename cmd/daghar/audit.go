package main

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"daghar/internal/inspect/audit"
	"daghar/internal/names"
	"daghar/internal/run/work"
)

type auditOptions struct {
	recipeOptions
	jobs              int
	all, strict, json bool
	account           bool
}

func newAuditCommand() *cobra.Command {
	var o auditOptions
	cmd := &cobra.Command{
		Use:   "audit [DATASET...]",
		Short: "Find faults in raw data",
		Long: `Audit reads the activities that a recipe uses, and reports odd rates, clocks, channels, units, duplicates and
gaps in coverage. Each finding says where, what was measured, and what build does about it.`,
		Example: `  daghar audit
  daghar audit KuHar --all
  daghar audit UCI --account
  daghar audit --recipe mine.yaml --strict --json`,
		RunE: func(cmd *cobra.Command, args []string) error { return runAudit(cmd, o, args) },
	}
	o.addFlags(cmd)
	cmd.Flags().BoolVar(&o.all, "all", false, "print every finding, not a summary")
	cmd.Flags().BoolVar(&o.account, "account", false, "print what becomes of each file's rows, in place of the findings")
	addStrict(cmd, &o.strict)
	addJobs(cmd, &o.jobs)
	addJSON(cmd, &o.json)
	return cmd
}

func runAudit(cmd *cobra.Command, o auditOptions, args []string) (err error) {
	if o.jobs, err = workerCount(cmd, o.jobs); err != nil {
		return err
	}
	if o.account && o.strict {
		return usagef("--strict judges the findings, which --account does not print; give one of them")
	}
	recipes, err := o.choose(args, cmd.ErrOrStderr())
	if err != nil {
		return err
	}
	if o.account {
		return o.printAccounts(cmd, recipes)
	}
	findings, err := audit.Run(cmd.Context(), recipes, o.data, work.NewPool(o.jobs))
	if err != nil {
		return err
	}
	var counts [audit.Error + 1]int
	for _, f := range findings {
		counts[f.Severity]++
	}
	total := fmt.Sprintf("%s, %s and %s", names.Count(counts[audit.Error], "error"), names.Count(counts[audit.Warning], "warning"),
		names.Count(counts[audit.Info], "remark"))
	if o.json {
		err = printJSON(cmd.OutOrStdout(), findings)
	} else {
		printFindings(cmd.OutOrStdout(), findings, o.all)
		fmt.Fprintf(cmd.OutOrStdout(), "Found %s in %s.\n", total, names.Count(len(recipes), "dataset"))
	}
	if o.strict && counts[audit.Info] < len(findings) {
		return cmp.Or(err, fmt.Errorf("found %s, and --strict allows only remarks", total))
	}
	return err
}

// printFindings says what build does once, after the entries that share it.
func printFindings(w io.Writer, findings []audit.Finding, all bool) {
	most := 4
	if all {
		most = 0
	}
	for _, section := range audit.Summarize(findings, most) {
		fmt.Fprintln(w, section.Title)
		for i, e := range section.Entries {
			fmt.Fprintf(w, "  %-7s  %s: %s\n", e.Severity, strings.TrimSpace(e.Dataset+" "+e.Place()), e.Text())
			if i+1 == len(section.Entries) || section.Entries[i+1].Build != e.Build {
				fmt.Fprintf(w, "           build %s\n", e.Build)
			}
		}
		if section.More > 0 {
			fmt.Fprintf(w, "  and %s more; --all prints them\n", names.Number(section.More))
		}
	}
}
