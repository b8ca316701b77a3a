package timeline

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
)

// inBursts stamps rows as a receiver does that takes all that wait at uneven intervals, a millisecond apart.
func inBursts(c stream.Chunk, random *rand.Rand) {
	visit, next := int64(0), int64(0)
	for i, stamp := range c.Stamps {
		if stamp > visit {
			visit = stamp + (100+random.Int64N(150))*millisecond
			next = visit
		}
		c.Stamps[i], next = next, next+millisecond
	}
}

func restamped(change func(i int, stamp int64) int64) func(stream.Chunk, *rand.Rand) {
	return func(c stream.Chunk, _ *rand.Rand) {
		for i, stamp := range c.Stamps {
			c.Stamps[i] = change(i, stamp)
		}
	}
}

// swapped exchanges some neighbours' stamps, and perhaps their values.
func swapped(values bool) func(stream.Chunk, *rand.Rand) {
	return func(c stream.Chunk, random *rand.Rand) {
		for i := 5; i+5 < c.Len(); i += 5 + random.IntN(40) {
			k := i + 1 + random.IntN(3)
			if c.Stamps[i], c.Stamps[k] = c.Stamps[k], c.Stamps[i]; values {
				c.Values[0][i], c.Values[0][k] = c.Values[0][k], c.Values[0][i]
			}
		}
	}
}

// worstMiss gives how far any 3 s of a recording lie from a swing of 3 at 1.7 Hz, with any phase, as a root mean square.
func worstMiss(r recording) (worst float64) {
	n := int(3 * r.Rate)
	for from := 0; from+n <= r.Values.Len(); from += n {
		least := math.Inf(1)
		for shift := -1.6; shift < 1.6; shift += 0.005 {
			sum := 0.0
			for k := from; k < from+n; k += 3 {
				sum += math.Pow(r.Values[0][k]-motion(float64(k)/r.Rate+shift), 2)
			}
			least = min(least, math.Sqrt(3*sum/float64(n)))
		}
		worst = max(worst, least)
	}
	return worst
}

func TestTheSamplerIsFoundBehindTheStamps(t *testing.T) {
	for _, c := range []struct {
		name, note string
		rate       float64
		spoil      func(stream.Chunk, *rand.Rand)
	}{
		{"bursts", "in bursts", 40, inBursts},
		{"bursts at 100 Hz", "in bursts", 100, inBursts},
		{"packets", "in bursts", 25, restamped(func(i int, _ int64) int64 { return epoch + int64(i/36*36+35)*40*millisecond })},
		{"a stall", "in bursts", 50, restamped(func(i int, stamp int64) int64 {
			if i >= 700 && i < 775 {
				return epoch + int64(775*20-775+i)*millisecond
			}
			return stamp
		})},
		{"whole seconds", "share their stamp", 32, restamped(func(_ int, stamp int64) int64 { return stamp / 1e9 * 1e9 })},
		{"tenths", "share their stamp", 25, restamped(func(_ int, stamp int64) int64 { return stamp / 1e8 * 1e8 })},
		{"hundredths", "rounded", 80, restamped(func(_ int, stamp int64) int64 { return (stamp + 5e6) / 1e7 * 1e7 })},
		{"16 bits", "wrapped", 50, restamped(func(_ int, stamp int64) int64 { return int64(int16((stamp-epoch)/1e6+20_000)) * 1e6 })},
		{"32 bits of µs", "wrapped", 50, restamped(func(_ int,
			stamp int64) int64 {
			return int64(uint32((stamp-epoch)/1e3-9e6)) * 1e3
		})},
		{"midnight", "wrapped", 50, restamped(func(_ int, stamp int64) int64 { return (stamp - epoch + 86390e9) % 86400e9 })},
		{"rows out of order", "out of order", 50, swapped(true)},
		{"stamps out of order", "out of order", 50, swapped(false)},
	} {
		rows := steady(int(36*c.rate), c.rate, 0)
		c.spoil(rows, rand.New(rand.NewPCG(1, 2)))
		got := read(t, stream.Trial{Rate: c.rate}, 1000, rows)
		if n := got.lengths(); len(n) != 1 || math.Abs(float64(n[0]-rows.Len())) > 0.01*float64(rows.Len()) || got.lost > 0 ||
			!strings.Contains(strings.Join(got.Notes, ";"), c.note) {
			t.Errorf("%s give %v of %d samples, and %v", c.name, n, rows.Len(), got.Notes)
		} else if miss := worstMiss(got.Recordings[0]); miss > 0.2 {
			t.Errorf("%s: the swing is off by %.2f", c.name, miss)
		}
	}
}

func TestBurstsKeepTrueGapsAndChangesOfRate(t *testing.T) {
	rows := stream.Join(steady(1500, 50, 0), steady(1500, 50, 37), steady(750, 25, 67))
	rows.Rows = nil
	inBursts(rows, rand.New(rand.NewPCG(3, 4)))
	got := read(t, stream.Trial{Rate: 50}, 1000, rows).lengths()
	if len(got) != 2 || math.Abs(float64(got[0]-1500)) > 10 || math.Abs(float64(got[1]-3000)) > 20 {
		t.Errorf("got %v samples, want 1500 and 3000", got)
	}
}

func TestBurstsRunOnAcrossSections(t *testing.T) {
	rows := steady(3*sectionRows, 50, 0)
	inBursts(rows, rand.New(rand.NewPCG(5, 6)))
	if got := read(t, stream.Trial{Rate: 50}, 1<<20, rows).lengths(); len(got) != 1 || math.Abs(float64(got[0]-rows.Len())) > 5 {
		t.Errorf("got %v samples of %d", got, rows.Len())
	}
}

func TestSoundStampsStayAsTheyAre(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for name, step := range map[string]func(i int) float64{
		"jitter":           func(int) float64 { return 0.014 + 0.012*random.Float64() },
		"lost samples":     func(int) float64 { return 0.01 * float64(1+random.IntN(10)/9) },
		"uneven sampling":  func(int) float64 { return 0.001 + 0.02*random.ExpFloat64() },
		"a stalling card":  func(i int) float64 { return 0.01 + 0.4*float64(i%70/69) },
		"short recordings": func(i int) float64 { return 0.02 + 2*float64(i%10/9) },
		"a faster sampler": func(i int) float64 { return 0.05 - 0.045*float64(i/1500) },
	} {
		rows, seconds := steady(2999, 50, 0), 0.0
		for i := range rows.Len() {
			rows.Stamps[i], rows.Values[0][i] = epoch+int64(math.Round(seconds*1e6))*1e3, motion(seconds)
			seconds += step(i)
		}
		s := stream.NewSource(0, nil).NewStream("f", nil, stream.Sensor{Channels: []string{"x"}})
		r := newRepairer(&stream.Trial{Gap: 0.5}, s.With(rows), &note.Ledger{})
		if got, _, _ := r.next(); !slices.Equal(got.Stamps, rows.Stamps) {
			t.Errorf("the stamps of %s were changed", name)
		}
	}
}

func TestAFilterIsDesignedForEachRate(t *testing.T) {
	rows := stream.Join(steady(8000, 400, 0), steady(500, 25, 20))
	rows.Rows = nil
	got := read(t, stream.Trial{Rate: 50}, 1000, rows)
	if slow := got.Recordings[len(got.Recordings)-1].Values[0]; len(slow) < 990 || slices.Max(slow) < 3.9 {
		t.Errorf("got %v samples, and the slow ones reach %v", got.lengths(), slices.Max(slow))
	}
}

func TestResamplingNeverInventsMotion(t *testing.T) {
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 9))
		rows, stamp := steady(600, 50, 0), epoch
		for i := range rows.Len() {
			stamp += int64(math.Pow(10, 8.6-float64(1+seed%8)*random.Float64()*float64(random.IntN(2+int(seed%3))))) - int64(seed%2)*1e5
			rows.Stamps[i], rows.Values[0][i] = stamp, float64(1+i/300*9)*(2*random.Float64()-1)
		}
		for _, r := range read(t, stream.Trial{Rate: 200, Timing: stream.Timing(seed / 2 % 2)}, 1000, rows).Recordings {
			for k, v := range r.Values[0] {
				if limit := float64(2+seed/2%2) * float64(1+min(r.Rows[k]/250, 1)*9); !(math.Abs(v) <= limit) {
					t.Fatalf("seed %d: row %d leaves as %v", seed, r.Rows[k], v)
				}
			}
		}
	}
}

func TestUnmeasuredRowsAreLeftOutOnRequest(t *testing.T) {
	sensor := func(step float64, fill func(i int, row *[3]float64)) *stream.Stream {
		rows := steady(sectionRows+20_000, 50, 0)
		rows.Values = [][]float64{rows.Values[0], make([]float64, rows.Len()), make([]float64, rows.Len())}
		for i, x := range rows.Values[0] {
			row := [3]float64{math.Round(x/step) * step, 0, 9.8}
			fill(i, &row)
			rows.Values[0][i], rows.Values[2][i] = row[0], row[2]
		}
		return stream.NewSource(0, nil).NewStream("f", func(int) int { return 0 }, stream.Axes(stream.Accel, "m/s2", true)).With(rows)
	}
	fill := func(i int, row *[3]float64) {
		if i == 7 {
			*row = [3]float64{}
		} else if i >= sectionRows-500 && i < sectionRows+5 {
			row[0] = 7
		}
	}
	for _, c := range []struct {
		step float64
		skip bool
		want []int
	}{{0.001, true, []int{sectionRows - 500, 19_995}}, {0.001, false, []int{sectionRows + 20_000}}, {0.1, true,
		[]int{sectionRows + 20_000}}} {
		trial := stream.Trial{Rate: 50, Streams: []*stream.Stream{sensor(c.step, fill)}}
		trial.Bridge, trial.SkipUnmeasured = true, c.skip
		got := read(t, trial, 1<<20)
		requireEqual(t, c.want, got.lengths())
		if z := slices.Min(got.Recordings[0].Values[2]); (z > 9) != c.skip {
			t.Errorf("z falls to %v", z)
		}
	}
}
