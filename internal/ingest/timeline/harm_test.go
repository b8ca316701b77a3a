package timeline

import (
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

// trueTimes gives the seconds at which a sensor samples that may change its rate, sleep and lose packets, in turn or at random.
func trueTimes(random *rand.Rand, n int) (times []float64) {
	pick := func(from ...float64) float64 { return from[random.IntN(len(from))] }
	type mode struct{ rate, seconds, sleep, loss, packet float64 }
	modes := make([]mode, 1+random.IntN(3))
	for i := range modes {
		modes[i] = mode{
			rate: pick(5, 10, 12.5, 20, 25, 40, 50, 100, 200, 400), seconds: pick(0.05, 0.2, 1, 4, 20, 60),
			sleep: pick(0, 0, 0.1, 0.4, 2, 30), loss: pick(0, 0, 0.02, 0.2, 0.7), packet: pick(1, 1, 3, 10, 36),
		}
	}
	jitter, isPeriodic := pick(0, 0, 0.05), random.IntN(2) == 0
	for now, turn := 0.0, 0; len(times) < n; turn++ {
		m, vary := modes[turn%len(modes)], 1.0
		if !isPeriodic {
			vary = 0.5 + random.Float64()
		}
		for end := now + vary*m.seconds; now < end; {
			isLost := random.Float64() < m.loss
			for range int(m.packet) {
				if !isLost {
					times = append(times, math.Round(1e6*(now+jitter*random.Float64()/m.rate))/1e6)
				}
				now += 1 / m.rate
			}
		}
		now += vary * m.sleep
	}
	return times[:n]
}

// sampled gives three channels at some times, with noise, and with motion as large as a function of the time says.
func sampled(random *rand.Rand, times []float64, size func(seconds float64) float64) stream.Chunk {
	c := stream.Chunk{Values: dsp.NewSignal(3, len(times))}
	for i, seconds := range times {
		c.Stamps = append(c.Stamps, epoch+int64(math.Round(seconds*1e6))*1e3)
		for k, x := range c.Values {
			x[i] = size(seconds)*motion(seconds+float64(k)/10) + 0.02*random.NormFloat64()
		}
	}
	return c
}

func repaired(trial stream.Trial, rows stream.Chunk) (stamps []int64, r repairer) {
	s := stream.NewSource(0, nil).NewStream("f", nil, stream.Axes(stream.Accel, "m/s2", false))
	trial.Gap = 0.5
	r = newRepairer(&trial, s.With(rows), &note.Ledger{})
	for kept, _, more := r.next(); more; kept, _, more = r.next() {
		stamps = append(stamps, kept.Stamps...)
	}
	return stamps, r
}

func TestTrueStampsAreNeverMoved(t *testing.T) {
	for seed := range uint64(1500) {
		random := rand.New(rand.NewPCG(seed, 21))
		times := trueTimes(random, []int{40, 600, 4000}[seed%3])
		period := 1 + 20*random.Float64()
		size := []func(float64) float64{
			func(float64) float64 { return 0 }, func(float64) float64 { return 1 },
			func(seconds float64) float64 { return float64(int(seconds/period) % 2) },
		}[random.IntN(3)]
		rows := sampled(random, times, size)
		if got, r := repaired(stream.Trial{Rate: 50}, rows); !slices.Equal(got, rows.Stamps) {
			t.Errorf("seed %d: the stamps were changed, with the notes %v", seed, slices.Collect(maps.Keys(r.entries)))
		}
	}
}

// arriving gives a minute at 50 Hz whose rows are stamped in tens, so many seconds apart, when the last of them was taken.
func arriving(apart, size float64) stream.Chunk {
	times := make([]float64, 3000)
	for i := range times {
		times[i] = float64(i) / 50
	}
	rows := sampled(rand.New(rand.NewPCG(1, 1)), times, func(float64) float64 { return size })
	for i := range rows.Stamps {
		rows.Stamps[i] = epoch + int64(i/10*10+9)*20*millisecond + int64(i%10)*nanoseconds(apart)
	}
	return rows
}

func TestBurstsAreRepairedOnlyOnEvidence(t *testing.T) {
	for _, c := range []struct {
		apart, size float64
		want        note.Kind
	}{
		{0, 0, note.BurstStamp}, {0.0001, 0, note.BurstStamp}, {0.001, 0, note.BurstStamp}, {0.002, 1, note.BurstStamp},
		{0.002, 0, note.UncertainStamp}, {0.003, 0, note.UncertainStamp}, {0.005, 1, note.UncertainStamp},
	} {
		rows := arriving(c.apart, c.size)
		got, r := repaired(stream.Trial{Rate: 50}, rows)
		furthest := 0.0
		for i, stamp := range got {
			furthest = max(furthest, math.Abs(stream.Seconds(stamp, rows.Stamps[i])))
		}
		e := r.entries[c.want]
		if len(got) != rows.Len() || len(r.entries) != 1 || e == nil || e.amount != furthest ||
			(furthest > 0.1) != (c.want == note.BurstStamp) {
			t.Errorf("%+v: moved by %v s, with the notes %v", c, furthest, slices.Collect(maps.Keys(r.entries)))
		}
	}
}

func TestRepairsCanBeTurnedOff(t *testing.T) {
	rows := arriving(0.001, 1)
	rows.Stamps[700], rows.Stamps[1201], rows.Stamps[1202] = 0, rows.Stamps[1202], rows.Stamps[1201]
	if got, _ := repaired(stream.Trial{Rate: 50, Care: stream.Care{KeepStamps: true}}, rows); !slices.Equal(got, rows.Stamps) {
		t.Error("the stamps were changed")
	}
}

func TestACoarseSensorAtRestIsMeasured(t *testing.T) {
	const moving, resting = 3000, 2*sectionRows + 20_000
	for _, firstMoving := range []int{0, resting} {
		for step, isMeasured := range map[float64]bool{1.0 / 64: true, 1.0 / 128: true, 0.007: true, 0.0001: false} {
			rows := steady(moving+resting, 50, 0)
			rows.Values = append(rows.Values, slices.Repeat([]float64{0.1533}, rows.Len()), slices.Repeat([]float64{1}, rows.Len()))
			for i, x := range rows.Values[0] {
				rows.Values[0][i] = math.Round(x/10/step) * step
				if i < firstMoving || i >= firstMoving+moving {
					rows.Values[0][i] = 0
				}
			}
			s := stream.NewSource(0, nil).NewStream("f", func(int) int { return 0 }, stream.Axes(stream.Accel, "g", true))
			got := read(t, stream.Trial{Rate: 50, Care: stream.Care{SkipUnmeasured: true}, Streams: []*stream.Stream{s.With(rows)}}, 1<<20)
			if want := map[bool]int{false: resting}[isMeasured]; got.lost != want {
				t.Errorf("in steps of %v g, moving from row %d: %v", step, firstMoving, got.Notes)
			}
		}
	}
}

func TestTimeCountsFromTheFirstRowKeptOrNot(t *testing.T) {
	for name, spoil := range map[string]func(c stream.Chunk, i int){
		"values": func(c stream.Chunk, i int) { c.Values[0][i] = math.NaN() },
		"stamps": func(c stream.Chunk, i int) { c.Stamps[i] = stream.NoStamp },
	} {
		rows := steady(6000, 50, 0)
		for i := range 450 {
			spoil(rows, i)
		}
		walk := stream.NewIntervals([]stream.Interval{{Activity: "walk", Start: 60e9, End: 100e9}}, true)
		got := read(t, stream.Trial{Rate: 50, Intervals: walk}, 1000, rows)
		r := got.Recordings[0]
		requireEqual(t, []record.Span{{Activity: "walk", Start: 51, End: 91}}, r.Spans)
		if math.Abs(r.Start-9) > 1e-6 || r.Clock != "2023-11-14T22:13:29.000Z" || got.coverage.Covered[0] != (Period{0, 0, 120}) {
			t.Errorf("without the first %s, it starts at %v s or %s, and covers %v", name, r.Start, r.Clock, got.coverage.Covered)
		}
	}
}

func TestShortMeasurementsOfAFastSensorStay(t *testing.T) {
	for _, size := range []float64{0, 1} {
		var times []float64
		for i := range 4000 {
			times = append(times, float64(i/100*30)+float64(i%100)/1000)
		}
		rows := sampled(rand.New(rand.NewPCG(1, 1)), times, func(float64) float64 { return size })
		if got, _ := repaired(stream.Trial{Rate: 50}, rows); !slices.Equal(got, rows.Stamps) {
			t.Errorf("with motion of the size %v, the stamps were changed", size)
		}
	}
}

func TestARoundedStampMovesByATickAtMost(t *testing.T) {
	var times []float64
	for now := 0.0; len(times) < 8000; {
		times = append(times, math.Round(1000*now)/1000)
		if now += 1.0 / 400; len(times)%100 < 10 && len(times)%1000 < 100 { // the sensor loses a few samples
			now += 1.0 / 400
		}
	}
	rows := sampled(rand.New(rand.NewPCG(1, 2)), times, func(float64) float64 { return 1 })
	got, r := repaired(stream.Trial{Rate: 50}, rows)
	if e := r.entries[note.RoundedStamp]; e == nil || e.amount > 0.001 || len(got) != rows.Len() {
		t.Errorf("%d rows are left, with the note %+v", len(got), e)
	}
}

func TestLargePacketsAreRepairedIfTheSignalRunsOn(t *testing.T) {
	times := make([]float64, 6000)
	for i := range times {
		times[i] = float64(i) / 100
	}
	for size, want := range map[float64]note.Kind{0: note.UncertainStamp, 1: note.BurstStamp} {
		rows := sampled(rand.New(rand.NewPCG(1, 1)), times, func(float64) float64 { return size })
		for i := range rows.Stamps {
			rows.Stamps[i] = epoch + int64(i/300*300+299)*10*millisecond + int64(i%300)*millisecond/2
		}
		if _, r := repaired(stream.Trial{Rate: 50}, rows); len(r.entries) != 1 || r.entries[want] == nil {
			t.Errorf("with motion of the size %v, the notes are %v", size, slices.Collect(maps.Keys(r.entries)))
		}
	}
}

func TestCoarseStampsKeepFrequentChangesOfRate(t *testing.T) {
	var times []float64
	for now := 0.0; now < 240; {
		times = append(times, now)
		if now += 0.01; math.Mod(now, 24) < 20 {
			now += 0.07
		}
	}
	for _, tick := range []int64{20 * millisecond, 100 * millisecond, 1000 * millisecond} {
		rows := sampled(rand.New(rand.NewPCG(1, 1)), times, func(float64) float64 { return 1 })
		for i := range rows.Stamps {
			rows.Stamps[i] -= rows.Stamps[i] % tick
		}
		got, _ := repaired(stream.Trial{Rate: 50}, rows)
		for i, stamp := range got {
			if wrong := math.Abs(stream.Seconds(stamp, epoch) - times[i]); wrong > stream.Seconds(tick, 0) || len(got) != len(times) {
				t.Fatalf("with ticks of %d ns, row %d of %d is off by %v s", tick, i, len(got), wrong)
			}
		}
	}
}
