package main

import (
	"cmp"
	"flag"
	"runtime"
	"testing"
)

var benchData = flag.String("data", "", "raw data for the benchmarks, in place of the sample")

// BenchmarkBuild is there to be profiled; `make bench` gives the figures.
func BenchmarkBuild(b *testing.B) {
	defer runtime.KeepAlive(paceCollector())
	for _, profile := range []string{"default", "published"} {
		b.Run(profile, func(b *testing.B) {
			for b.Loop() {
				o := daghar(b.Context(), "build", "--data", cmp.Or(*benchData, unpacked), "--out", b.TempDir(), "--profile", profile)
				if o.code != exitDone {
					b.Fatal(o.stderr)
				}
			}
		})
	}
}
