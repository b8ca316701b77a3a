//go:build unix

// Command bench times cold builds, beside a lower bound (only reading and copying) and an optional other command. Run it
// with `make bench`.
package main

import (
	"flag"
	"fmt"
	"io"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"

	"daghar/internal/files/archive"
	"daghar/internal/files/source"
)

type options struct {
	program, data, peer string
	rounds              int
}

func main() {
	log.SetFlags(0)
	var o options
	flag.StringVar(&o.program, "program", "bin/daghar", "the program to time")
	flag.StringVar(&o.data, "data", "", "raw data; without it, a large sample is made up")
	flag.StringVar(&o.peer, "peer", "", "a shell command, in which {data} and {out} stand for the folders")
	flag.IntVar(&o.rounds, "rounds", 5, "how often each command runs")
	flag.Parse()
	if err := bench(o); err != nil {
		log.Fatal(err)
	}
}

// A benchmark is a command that fills the output folder, with its time and peak memory in each round.
type benchmark struct {
	name    string
	warm    bool // the previous benchmark's output is left in place
	run     func() (peakBytes float64, err error)
	seconds []float64
	peaks   []float64
}

func bench(o options) error {
	scratch, err := os.MkdirTemp("", "daghar-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	if o.data == "" {
		o.data = filepath.Join(scratch, "data")
		if _, err := command(o.program, "sample", o.data, "--scale", "12", "KuHar", "MotionSense", "RealWorld", "UCI",
			"WISDM")(); err != nil {
			return err
		}
	}
	out, model := filepath.Join(scratch, "out"), filepath.Join(scratch, "model")
	build := func(args ...string) func() (float64, error) {
		return command(append([]string{o.program, "build", "--data", o.data, "--out", out}, args...)...)
	}
	if _, err := build("--out", model)(); err != nil { // which also brings the data into the page cache
		return err
	}
	all := []*benchmark{
		{name: "default", run: build()},
		{name: "nothing to do", run: build(), warm: true},
		{name: "default, one worker", run: build("--jobs", "1")},
		{name: "published", run: build("--profile", "published")},
		{name: "only reading and copying", run: func() (float64, error) { return 0, readAndCopy(o.data, model, out) }},
	}
	if o.peer != "" {
		line := strings.NewReplacer("{data}", `"$1"`, "{out}", `"$2"`).Replace(o.peer)
		all = append(all, &benchmark{name: "peer", run: command("sh", "-c", line, "sh", o.data, out)})
	}
	for range max(o.rounds, 1) { // interleaved, so that other load on the machine affects all alike
		for _, c := range all {
			if err := c.time(out); err != nil {
				return fmt.Errorf("%s: %w", c.name, err)
			}
		}
	}
	return report(os.Stdout, all)
}

func (c *benchmark) time(out string) error {
	if !c.warm {
		if err := os.RemoveAll(out); err != nil {
			return err
		}
	}
	syscall.Sync()
	start := time.Now()
	peak, err := c.run()
	c.seconds, c.peaks = append(c.seconds, time.Since(start).Seconds()), append(c.peaks, peak)
	return err
}

func command(args ...string) func() (float64, error) {
	return func() (float64, error) {
		cmd := exec.Command(args[0], args[1:]...)
		if output, err := cmd.CombinedOutput(); err != nil {
			return 0, fmt.Errorf("%w\n%s", err, output)
		}
		peak := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
		if runtime.GOOS != "darwin" {
			peak *= 1024
		}
		return peak, nil
	}
}

// readAndCopy reads every raw file and copies finished views, on one processor.
func readAndCopy(data, views, out string) error {
	err := source.Walk(data, func(name string, info fs.FileInfo) error {
		if info.IsDir() {
			return nil
		}
		return archive.File("", filepath.Join(data, name)).Write(io.Discard)
	})
	if err == nil {
		err = os.CopyFS(out, os.DirFS(views))
	}
	return err
}

func report(w io.Writer, all []*benchmark) error {
	median := func(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprintf(table, "Medians of %d\tSeconds\tTimes default\tPeak MB\n", len(all[0].seconds))
	for _, c := range all {
		peak := "-"
		if median(c.peaks) > 0 {
			peak = fmt.Sprintf("%.0f", median(c.peaks)/1e6)
		}
		fmt.Fprintf(table, "%s\t%.2f\t%.2f\t%s\n", c.name, median(c.seconds), median(c.seconds)/median(all[0].seconds), peak)
	}
	return table.Flush()
}
