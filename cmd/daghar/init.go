package main

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"daghar/internal/inspect/draft"
	"daghar/internal/names"
)

func newInitCommand() *cobra.Command {
	var o draft.Options
	cmd := &cobra.Command{
		Use:   "init PATH",
		Short: "Look at your own files and print a recipe for them",
		Long: `Init looks at a file, a folder or a zip of tables, or at the exports of Sensor Logger, phyphox or Physics Toolbox.
It prints a recipe with the evidence for each choice, and marks with CHECK what the files cannot tell. Then it says
what it understood. Flags give it what you know, and on a terminal it asks for what it cannot do without.

The recipe names PATH from --data if it lies there, and in full if not.`,
		Example: `  daghar init my-study > my-study.yaml && daghar build --recipe my-study.yaml
  daghar init 2026-03-01_09-30-00.zip
  daghar init my-study --rate 100 --files "{user}/{activity:letters}*.txt"`,
		Args: exactlyOne("the file, folder or zip that holds the recordings"),
		RunE: func(cmd *cobra.Command, args []string) error { return runInit(cmd, args[0], o) },
	}
	addData(cmd, &o.Data)
	addInitFlags(cmd, &o)
	return cmd
}

// addInitFlags adds the flags that tell what the files cannot.
func addInitFlags(cmd *cobra.Command, o *draft.Options) {
	cmd.Flags().StringVar(&o.Files, "files", "", "the `PATTERN` of the files, which may hold {user}, {activity} and {trial}")
	cmd.Flags().Float64Var(&o.Rate, "rate", 0, "the rate in `HZ` of files that hold no time")
	cmd.Flags().StringVar(&o.AccelUnit, "accel-unit", "", "the accelerometer's `UNIT`: g, m/s2, mg, or the counts that make one g")
	cmd.Flags().StringVar(&o.GyroUnit, "gyro-unit", "",
		"the gyroscope's `UNIT`: rad/s, deg/s, mdps, or the counts that make one deg/s")
}

// writeDraft checks the flags, and lets the draft ask its questions if a person is there to answer.
func writeDraft(cmd *cobra.Command, path string, o draft.Options) (draft.Draft, error) {
	if err := o.Validate(); err != nil {
		return draft.Draft{}, usageError{err}
	}
	if in, isFile := cmd.InOrStdin().(*os.File); isFile && term.IsTerminal(int(in.Fd())) && isTerminal(cmd.ErrOrStderr()) {
		answers := bufio.NewScanner(in)
		o.Ask = func(question string) string {
			fmt.Fprint(cmd.ErrOrStderr(), question, " ")
			answers.Scan()
			return answers.Text()
		}
	}
	return draft.Write(cmd.Context(), path, o)
}

func runInit(cmd *cobra.Command, path string, o draft.Options) error {
	d, err := writeDraft(cmd, path, o)
	if err != nil {
		return err
	}
	if _, err := fmt.Fprint(cmd.OutOrStdout(), d.Text); err != nil {
		return err
	}
	if d.Fault != nil {
		return fmt.Errorf("the recipe does not build yet:\n%w", d.Fault)
	}
	return printUnderstood(cmd.ErrOrStderr(), d)
}

// printUnderstood ends with the values that are made up.
func printUnderstood(w io.Writer, d draft.Draft) error {
	table := newTable(w)
	for _, row := range d.Summary {
		fmt.Fprintf(table, "%s\t%s\n", row.Name, draft.Printable(row.Value))
	}
	if d.Doubts != nil {
		fmt.Fprintf(table, "The recipe builds. Look at its %s marked CHECK.\n", names.Count(len(d.Doubts), "line"))
	}
	if d.MadeUp != nil {
		fmt.Fprintln(table, strings.Join(d.MadeUp, " "))
	}
	return table.Flush()
}
