package timeline

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"daghar/internal/ingest/measure"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
)

const wearRate = 5

// A phase is some seconds in which a device is still, moves or sleeps.
type phase struct {
	seconds int
	noise   float64 // g; 0 for sleep
	pose    [3]float64
}

func still(seconds int) phase  { return phase{seconds, 0.003, [3]float64{0, 0, 1}} }
func moving(seconds int) phase { return phase{seconds, 0.2, [3]float64{0, 0, 1}} }

func poses(n int) (all []phase) {
	random := rand.New(rand.NewPCG(2, 2))
	for range n {
		x, y, z := random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
		size := math.Hypot(x, math.Hypot(y, z))
		all = append(all, phase{10, 0.003, [3]float64{x / size, y / size, z / size}})
	}
	return all
}

// streamOf gives a sensor that needs offsets of 0.05 g and gains of 1.03, in small chunks.
func streamOf(kind stream.Kind, unit string, oneG float64, phases ...phase) *stream.Stream {
	random, c, tick := rand.New(rand.NewPCG(1, 1)), stream.Chunk{Values: make(dsp.Signal, 3)}, int64(0)
	for _, p := range phases {
		for range p.seconds * wearRate {
			if tick++; p.noise > 0 {
				c.Stamps = append(c.Stamps, 1e18+tick*1e9/wearRate)
				for k, v := range p.pose {
					c.Values[k] = append(c.Values[k], oneG*(v+p.noise*random.NormFloat64()-0.05)/1.03)
				}
			}
		}
	}
	s := stream.NewSource(math.MaxInt, nil).NewStream("a.csv", func(row int) int { return row + 2 }, stream.Axes(kind, unit, true))
	for from := 0; from < c.Len(); from += 777 {
		s.Add(c.Part(from, min(from+777, c.Len())))
	}
	return s
}

func trialOf(streams ...*stream.Stream) *stream.Trial {
	return &stream.Trial{Streams: streams, Rate: wearRate, Gap: 0.5, Labels: stream.Labelled("any")}
}

// calibrated reads a stream under `calibration: gravity`, and gives its report and its one recording.
func calibrated(t *testing.T, s *stream.Stream) (note.Report, dsp.Signal) {
	t.Helper()
	trial := trialOf(s)
	trial.Calibrate = true
	got := read(t, *trial, 1<<20)
	return got.report, got.Recordings[0].Values
}

func TestCalibrationFindsOffsetsAndGains(t *testing.T) {
	for unit, oneG := range map[string]float64{"g": 1, "mg": 1000, "m/s2": measure.G} {
		s := streamOf(stream.Accel, unit, oneG, poses(80)...)
		shared := s.Peek(10)
		raw := shared.Values[0][0]
		report, x := calibrated(t, s)
		if len(report.Calibrations) != 1 || report.Calibrations[0].StillWindows != 80 || shared.Values[0][0] != raw {
			t.Fatalf("in %s: got %+v", unit, report)
		}
		c := report.Calibrations[0]
		for k := range 3 {
			if math.Abs(c.Offsets[k]-0.05) > 0.002 || math.Abs(c.Gains[k]-1.03) > 0.002 {
				t.Errorf("in %s: got %+v", unit, c)
			}
		}
		for i := range x.Len() {
			if g := math.Hypot(x[0][i], math.Hypot(x[1][i], x[2][i])) / oneG; math.Abs(g-1) > 0.02 {
				t.Fatalf("in %s: row %d measures %v g", unit, i, g)
			}
		}
	}
}

func TestDataThatCannotBeCalibratedStays(t *testing.T) {
	uneven, upper := poses(80), poses(80)
	for i := range uneven {
		upper[i].pose[2] = math.Abs(upper[i].pose[2])
		for k := range 3 {
			uneven[i].pose[k] *= 1 + 0.1*float64(i%3)
		}
	}
	for want, phases := range map[string][]phase{
		"lay in one pose": {still(900)}, "under 50": poses(49), "both up and down": upper, "did not fall": uneven,
		"lacks gravity": poses(80),
	} {
		s := streamOf(stream.Accel, "g", 1, phases...)
		s.Sensors[0].Gravity = want != "lacks gravity"
		before := s.Copy().TakeAll().Values[0]
		report, x := calibrated(t, s)
		if len(report.Notes) != 1 || !report.Notes[0].Kept() || !strings.Contains(report.Notes[0].Subject, want) ||
			report.Calibrations != nil || !slices.Equal(before, x[0]) {
			t.Errorf("want %q, got %+v", want, report)
		}
	}
}

// skipping gives the rows of non-wear, and each recording's seconds and first activity.
func skipping(t *testing.T, trial *stream.Trial) (rows int, seconds []int, activities []string) {
	t.Helper()
	trial.NonWear = stream.SkipNonWear
	got := read(t, *trial, 1<<20)
	for _, r := range got.Recordings {
		if seconds = append(seconds, r.Values.Len()/wearRate); len(r.Spans) > 0 {
			activities = append(activities, r.Spans[0].Activity)
		}
	}
	for _, n := range got.report.Notes {
		if n.Kind == note.NonWear {
			rows += n.Count
		} else if n.Kind != note.Gap {
			t.Errorf("got the note %+v", n)
		}
	}
	return rows, seconds, activities
}

func TestNonWearIsLeftOutAndCounted(t *testing.T) {
	hour, nap := []phase{moving(60), still(3600), moving(30)}, []phase{moving(60), still(20), {seconds: 3580}, moving(30)}
	for name, c := range map[string]struct {
		phases       []phase
		timing       stream.Timing
		sleeps, gyro bool
		rows         int
		seconds      []int
	}{
		"an hour":          {phases: hour, rows: 3600 * wearRate, seconds: []int{60, 30}},
		"less":             {phases: []phase{moving(60), still(3590), moving(30)}, seconds: []int{3680}},
		"throughout":       {phases: []phase{still(3600)}, rows: 3600 * wearRate},
		"paired rows":      {phases: hour, timing: stream.Even, gyro: true, rows: 3600 * wearRate, seconds: []int{60, 30}},
		"a gyroscope file": {phases: hour, gyro: true, rows: 2 * 3600 * wearRate, seconds: []int{60, 30}},
		"sleep":            {phases: nap, sleeps: true, rows: 20 * wearRate, seconds: []int{60, 30}},
		"a mere gap":       {phases: nap, seconds: []int{80, 30}},
	} {
		trial := trialOf(streamOf(stream.Accel, "g", 1, c.phases...))
		if trial.Timing, trial.Sleeps = c.timing, c.sleeps; c.gyro {
			trial.Streams = append(trial.Streams, streamOf(stream.Gyro, "rad/s", 1, c.phases...))
		}
		if rows, seconds, _ := skipping(t, trial); rows != c.rows || !slices.Equal(seconds, c.seconds) {
			t.Errorf("%s: left out %d rows, and kept recordings of %v s", name, rows, seconds)
		}
	}
}

func TestLabelsCountFromTheFirstSampleThoughItIsLeftOut(t *testing.T) {
	trial := trialOf(streamOf(stream.Accel, "g", 1, still(3600), moving(60)))
	trial.Labels, trial.Intervals = nil, stream.NewIntervals([]stream.Interval{
		{Activity: "off", End: 3500e9}, {Activity: "walk", Start: 3500e9, End: 3700e9},
	}, true)
	if _, _, activities := skipping(t, trial); !slices.Equal(activities, []string{"walk"}) {
		t.Errorf("got %q", activities)
	}
}

func TestNonWearIsFoundAcrossMidnight(t *testing.T) {
	for policy, want := range map[stream.NonWear]note.Kind{
		stream.SkipNonWear: note.NonWear, stream.WarnOfNonWear: note.KeptNonWear, stream.KeepNonWear: note.WornStill,
	} {
		s := streamOf(stream.Accel, "g", 1, moving(600), still(4800), moving(600))
		rows := s.TakeAll()
		for i := range rows.Stamps {
			rows.Stamps[i] = (83_400e9 + int64(i)*1e9/wearRate) % 86_400e9
		}
		trial := trialOf(s.With(rows))
		trial.NonWear = policy
		got := read(t, *trial, 1<<20)
		n := got.find(want)
		if r := (note.Range{FirstRow: 3000, LastRow: 26_999, Start: 600, End: 5400}); n.Count != 24_000 || n.Ranges[0] != r {
			t.Errorf("under %q: got %+v", policy, got.report.Notes)
		}
		if isNotWorn := slices.Equal(got.coverage.NotWorn, []Period{{0, 600, 5400}}); isNotWorn != (policy != stream.KeepNonWear) {
			t.Errorf("under %q: got %+v", policy, got.coverage)
		}
	}
}

func TestFilledRowsDoNotCalibrate(t *testing.T) {
	var phases []phase
	for _, pose := range poses(60) {
		phases = append(phases, pose, pose, pose)
	}
	for _, skip := range []bool{false, true} {
		s := streamOf(stream.Accel, "g", 1, phases...)
		rows := s.TakeAll()
		for i := range rows.Len() {
			for _, x := range rows.Values {
				x[i] = x[min(i, i/150*150+49)] // of each 30 s, the last 20 repeat the sample before
			}
		}
		trial := trialOf(s.With(rows))
		trial.Calibrate, trial.SkipUnmeasured = true, skip
		if got := read(t, *trial, 1<<20).report.Calibrations; len(got) != 1 || got[0].StillWindows != 60 {
			t.Errorf("got %+v", got)
		}
	}
}
