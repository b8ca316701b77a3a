//go:build unix

// Command bench measures the program's time and peak memory, and prints the ratios that the performance page states. Run it
// with `make bench`.
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"slices"
	"strings"
)

type options struct {
	program, data, peer, devicePeer, only string
	rounds                                int
}

// A suite prepares its inputs in a scratch folder, and says what to measure.
type suite struct {
	name    string
	prepare func(o options, scratch string) (plan, error)
}

// A child's peak memory is at least its parent's, so the suite that makes its input in memory comes last.
var suites = []suite{
	{"builds", builds}, {"long", longFile}, {"memory", tenTimesTheWindows}, {"cohort", cohort}, {"device", deviceDay},
}

func main() {
	log.SetFlags(0)
	var o options
	flag.StringVar(&o.program, "program", "bin/daghar", "the program to time")
	flag.StringVar(&o.data, "data", "", "raw data; without it, a large sample is made up")
	flag.StringVar(&o.peer, "peer", "", "a shell command that builds the views of {data} in {out}")
	flag.StringVar(&o.devicePeer, "device-peer", "", "a shell command that decodes the Axivity file {data}")
	flag.StringVar(&o.only, "only", "", "the suites to run, with commas between them")
	flag.IntVar(&o.rounds, "rounds", 5, "how often each timed command runs")
	flag.Parse()
	chosen, err := suitesNamed(o.only)
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range chosen {
		if err := s.run(o); err != nil {
			log.Fatalf("%s: %v", s.name, err)
		}
	}
}

func suitesNamed(list string) ([]suite, error) {
	if list == "" {
		return suites, nil
	}
	var known []string
	for _, s := range suites {
		known = append(known, s.name)
	}
	wanted := strings.Split(list, ",")
	for _, name := range wanted {
		if !slices.Contains(known, name) {
			return nil, fmt.Errorf("there is no suite %q; choose from %s", name, strings.Join(known, ", "))
		}
	}
	return slices.DeleteFunc(slices.Clone(suites), func(s suite) bool { return !slices.Contains(wanted, s.name) }), nil
}

func (s suite) run(o options) error {
	scratch, err := os.MkdirTemp("", "daghar-bench-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	p, err := s.prepare(o, scratch)
	if err != nil {
		return err
	}
	if err := p.measure(); err != nil {
		return err
	}
	return p.report(os.Stdout, s.name)
}
