//go:build unix

package main

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"syscall"
	"text/tabwriter"
	"time"
)

// A plan is some benchmarks, and the ratios between them that matter.
type plan struct {
	rounds     int
	benchmarks []*benchmark
	ratios     []ratio
}

// A benchmark is a command with its time and peak memory in each round.
type benchmark struct {
	name    string
	out     string // removed before each round, if it is named
	run     runFunc
	seconds []float64
	peaks   []float64
}

type runFunc func() (peakBytes float64, err error)

type ratio struct {
	name   string
	of, to *benchmark
	by     func(*benchmark) float64
}

func median(values []float64) float64 { return slices.Sorted(slices.Values(values))[len(values)/2] }
func seconds(b *benchmark) float64    { return median(b.seconds) }
func peak(b *benchmark) float64       { return median(b.peaks) }

func (p *plan) add(name, out string, run runFunc) *benchmark {
	b := &benchmark{name: name, out: out, run: run}
	p.benchmarks = append(p.benchmarks, b)
	return b
}

func (p *plan) compare(name string, of, to *benchmark, by func(*benchmark) float64) {
	p.ratios = append(p.ratios, ratio{name, of, to, by})
}

// measure interleaves the benchmarks, so that other load on the machine affects all alike.
func (p *plan) measure() error {
	for range max(p.rounds, 1) {
		for _, b := range p.benchmarks {
			if err := b.measure(); err != nil {
				return fmt.Errorf("%s: %w", b.name, err)
			}
		}
	}
	return nil
}

func (b *benchmark) measure() error {
	if b.out != "" {
		if err := os.RemoveAll(b.out); err != nil {
			return err
		}
	}
	syscall.Sync()
	start := time.Now()
	bytes, err := b.run()
	b.seconds, b.peaks = append(b.seconds, time.Since(start).Seconds()), append(b.peaks, bytes)
	return err
}

func (p *plan) report(w io.Writer, title string) error {
	table := tabwriter.NewWriter(w, 0, 0, 3, ' ', 0)
	fmt.Fprintf(table, "%s, medians of %d\tSeconds\tPeak MB\n", title, len(p.benchmarks[0].seconds))
	for _, b := range p.benchmarks {
		megabytes := "-"
		if peak(b) > 0 {
			megabytes = fmt.Sprintf("%.0f", peak(b)/1e6)
		}
		fmt.Fprintf(table, "  %s\t%.2f\t%s\n", b.name, seconds(b), megabytes)
	}
	for _, r := range p.ratios {
		fmt.Fprintf(table, "  %s: %.2f times\n", r.name, r.by(r.of)/r.by(r.to))
	}
	fmt.Fprintln(table)
	return table.Flush()
}

// command drops what a program prints on standard output.
func command(args ...string) runFunc {
	return func() (float64, error) {
		var messages strings.Builder
		cmd := exec.Command(args[0], args[1:]...)
		cmd.Stderr = &messages
		if err := cmd.Run(); err != nil {
			return 0, fmt.Errorf("%w\n%s", err, &messages)
		}
		bytes := float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)
		if runtime.GOOS != "darwin" {
			bytes *= 1024
		}
		return bytes, nil
	}
}

// peerCommand runs a shell command in which {data} and {out} stand for paths.
func peerCommand(line, data, out string) runFunc {
	return command("sh", "-c", strings.NewReplacer("{data}", `"$1"`, "{out}", `"$2"`).Replace(line), "sh", data, out)
}

// runAll runs commands that prepare a benchmark.
func runAll(commands ...runFunc) error {
	for _, run := range commands {
		if _, err := run(); err != nil {
			return err
		}
	}
	return nil
}
