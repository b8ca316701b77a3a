package audit

import (
	"cmp"
	"math"
	"slices"

	"daghar/internal/ingest"
	"daghar/internal/ingest/measure"
)

// rateOf gives a sensor's rate by its stamps, or 0 if they tell none.
func rateOf(t *ingest.Trace, s ingest.TracedSensor) float64 {
	times := s.Times
	if slices.ContainsFunc(times, math.IsNaN) {
		times = slices.DeleteFunc(slices.Clone(times), math.IsNaN)
	}
	if len(times) < 20 {
		return 0
	}
	rate := measure.Rate(times)
	if inBursts := rate > 10*t.Rate; t.Handling != ingest.ByStamps && (rate < 2*t.Rate || inBursts) {
		return cmp.Or(measure.RateNear(times, int(t.Rate)), rate)
	}
	return rate
}

// findOddRate finds the first sensor that is more than 5% away from the declared rate.
func findOddRate(found *[]Finding, t *ingest.Trace) {
	for _, s := range t.Sensors {
		rate := rateOf(t, s)
		if *found != nil || rate == 0 || math.Abs(rate/t.Rate-1) <= 0.05 {
			continue
		}
		f, build := at(t, s, s.Line(0), Warning, "another rate than declared"), "resamples it from the measured rate"
		switch {
		case rate*t.Gap < 1 || rate > 5000:
			f.Severity, f.kind, build = Error, "a rate that no sensor has", "stops, or leaves it out; check the unit of time"
		case t.Handling == ingest.AsPublished:
			build = "treats it as the paper's generator did, which may take it for the declared rate"
		case t.KeepsRate:
			build = "takes it for the declared rate"
		}
		*found = []Finding{f.saying(build, "%s runs at %.3g Hz, and %v Hz is declared", s.Name, rate, t.Rate)}
	}
}
