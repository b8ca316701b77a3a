package timeline

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/numeric/dsp"
	"daghar/internal/run/work"
)

const epoch, millisecond = int64(1.7e18), int64(1e6)

func motion(seconds float64) float64 { return 3*math.Sin(2*math.Pi*1.7*seconds) + math.Cos(5*seconds) }

// steady gives n rows of one channel, taken at a rate from a time on.
func steady(n int, rate, start float64) stream.Chunk {
	c := stream.Chunk{Stamps: make([]int64, n), Values: dsp.NewSignal(1, n), Incomplete: true}
	for i := range n {
		seconds := start + float64(i)/rate
		c.Stamps[i], c.Values[0][i] = epoch+int64(math.Round(seconds*1e9)), motion(seconds)
	}
	return c
}

// A recording is all chunks of one.
type recording struct {
	Rate      float64
	Values    dsp.Signal
	Spans     []record.Span
	First     int
	Rows      []int
	Start     float64
	Clock     string
	Continues bool
}

// A result is the recordings of a trial, each in one piece, and the notes that a summary has, as "2 rows with a missing value".
type result struct {
	Recordings []recording
	Notes      []string
	lost       int
	report     note.Report
	coverage   Coverage
}

// read runs the timeline on streams that come in chunks of a size, of which two fit in memory.
func read(t *testing.T, trial stream.Trial, size int, rows ...stream.Chunk) (out result) {
	t.Helper()
	for i, all := range rows {
		var s *stream.Stream
		at := 0
		source := stream.NewSource(2*size, func() (bool, error) {
			s.Add(all.Part(at, min(at+size, all.Len())))
			at += size
			return at < all.Len(), nil
		})
		defer source.Close()
		s = source.NewStream(fmt.Sprint(i), func(row int) int { return row + 2 },
			stream.Sensor{Kind: stream.Accel, Channels: []string{"x"}})
		trial.Streams = append(trial.Streams, s)
	}
	if trial.Gap == 0 {
		trial.Gap = 0.5
	}
	if trial.Labels == nil && trial.Intervals == nil {
		trial.Labels = stream.Labelled("walk")
	}
	var err error
	job := Job{ChunkSize: size, Pool: work.NewPool(3), Report: &out.report}
	if out.coverage, err = Read(t.Context(), &trial, job, out.add); err != nil {
		t.Fatal(err)
	}
	for _, n := range out.report.Notes {
		if n.IsSummarized() {
			out.Notes = append(out.Notes, fmt.Sprintf("%d %s", n.Count, n.InWords().Reason))
		}
		if !n.Kept() {
			out.lost += n.Count
		}
	}
	return out
}

// find gives the first note of a kind, or the zero note.
func (out result) find(kind note.Kind) note.Note {
	if i := slices.IndexFunc(out.report.Notes, func(n note.Note) bool { return n.Kind == kind }); i >= 0 {
		return out.report.Notes[i]
	}
	return note.Note{}
}

func (out *result) add(r record.Piece) error {
	if r.Offset == 0 {
		out.Recordings = append(out.Recordings, recording{
			Rate: r.Rate, First: r.Origin.First, Values: make(dsp.Signal, len(r.Channels)), Start: r.Origin.Start,
			Clock: r.Place.Clock.Moment().String(),
		})
	}
	whole := &out.Recordings[len(out.Recordings)-1]
	if r.Offset != whole.Values.Len() || r.Offset > 0 && !whole.Continues || r.Len() == 0 {
		return fmt.Errorf("a chunk of %d at %d follows %d samples", r.Len(), r.Offset, whole.Values.Len())
	}
	for c, channel := range r.Channels {
		whole.Values[c] = append(whole.Values[c], channel.Values...)
	}
	whole.Rows, whole.Continues = append(whole.Rows, r.Origin.Rows...), r.Continues
	for _, span := range r.Spans {
		span.Start, span.End = span.Start+float64(r.Offset)/r.Rate, span.End+float64(r.Offset)/r.Rate
		if n := len(whole.Spans); n > 0 && whole.Spans[n-1].Activity == span.Activity && whole.Spans[n-1].End > span.Start-1e-7 {
			whole.Spans[n-1].End = span.End
		} else {
			whole.Spans = append(whole.Spans, span)
		}
	}
	return nil
}

func (out result) lengths() (all []int) {
	for _, r := range out.Recordings {
		all = append(all, r.Values.Len())
	}
	return all
}

func requireEqual[T result | []int | []string | []record.Span](t *testing.T, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-9), cmpopts.IgnoreUnexported(result{})); diff != "" {
		t.Fatalf("%.2000s", diff)
	}
}

// spoil gives a stream some of each kind of mess that leaves its samples on the grid.
func spoil(c stream.Chunk, random *rand.Rand) {
	for range c.Len() / 2000 {
		i, n := 1+random.IntN(c.Len()-10), 1+random.IntN(3)
		switch shift := []int64{7000, -30_000, -300, 600}[random.IntN(4)] * millisecond; random.IntN(4) {
		case 0:
			c.Values[0][i] = math.NaN()
		case 1:
			c.Stamps[i] = stream.NoStamp
		case 2:
			copy(c.Stamps[i:], slices.Repeat([]int64{2 * epoch * random.Int64N(2)}, n))
		default:
			for k := i; k < c.Len(); k++ {
				if c.Stamps[k] > epoch/2 {
					c.Stamps[k] += shift
				}
			}
		}
	}
}

func TestMessyStreamsGiveTheSameAtAnyChunkSize(t *testing.T) {
	for seed := range uint64(24) {
		random := rand.New(rand.NewPCG(seed, 0))
		n := []int{9000, 9000, 2*sectionRows + 100}[seed%3]
		trial := stream.Trial{Rate: []float64{50, 20, 64}[random.IntN(3)], Labels: &stream.Labels{}}
		trial.Bridge = seed%4 == 0
		trial.Timing = []stream.Timing{stream.Stamped, stream.Stamped, stream.Rising, stream.Even}[random.IntN(4)]
		for row := 0; row < n; row += 1 + random.IntN(1500) {
			trial.Labels.Add(row, []string{"walk", "sit", ""}[random.IntN(3)])
		}
		rows := []stream.Chunk{steady(n, 50, 0), steady(n/2, 25, 0.013)}[:1+seed%2]
		for _, c := range rows {
			for i := 0; i < c.Len() && seed%5 < 3; i++ {
				c.Stamps[i] += random.Int64N(4 * millisecond)
				c.Stamps[i] -= c.Stamps[i] % []int64{1, millisecond, 100 * millisecond}[seed%5]
			}
		}
		spoil(rows[0], random)
		if len(rows) > 1 {
			rows[0] = steady(n, 50, 0) // two clocks that are set back unequally often give nothing
			rows[0].Values[0][random.IntN(n)], rows[1].Values[0][random.IntN(n/2)] = math.NaN(), math.NaN()
		}
		want := read(t, trial, 1<<20, rows...)
		if len(want.Recordings) == 0 {
			t.Fatalf("seed %d gives no recording: %v", seed, want.Notes)
		}
		for _, size := range []int{1000, 1 + random.IntN(70_000)} {
			got := read(t, trial, size, rows...)
			requireEqual(t, want.Notes, got.Notes)
			requireEqual(t, want.lengths(), got.lengths())
			for i, r := range got.Recordings {
				w := want.Recordings[i]
				requireEqual(t, w.Spans, r.Spans)
				isClose := func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }
				if w.First != r.First || !slices.Equal(w.Rows, r.Rows) || !slices.EqualFunc(slices.Concat(w.Values...),
					slices.Concat(r.Values...), isClose) {
					t.Fatalf("seed %d: recording %d differs in chunks of %d", seed, i, size)
				}
			}
		}
	}
}

func TestEveryRowIsUsedOrCounted(t *testing.T) {
	for seed := range uint64(30) {
		random := rand.New(rand.NewPCG(seed, 1))
		c := steady([]int{8000, sectionRows + aheadRows + 5000}[min(seed%10, 1)^1], 50, 0)
		spoil(c, random)
		got := read(t, stream.Trial{Rate: 50, Timing: stream.Timing(seed % 3)}, 1000+random.IntN(5000), c)
		used := map[int]bool{}
		for _, r := range got.Recordings {
			for i := range r.Values.Len() {
				used[stream.Chunk{First: r.First, Rows: r.Rows}.Row(i)] = true
			}
		}
		if len(used)+got.lost != c.Len() {
			t.Errorf("seed %d: of %d rows, %d are used and %d counted: %v", seed, c.Len(), len(used), got.lost, got.Notes)
		}
	}
}

func TestAStrayStampCostsItsRow(t *testing.T) {
	for _, first := range []int{0, 700, sectionRows - 1, 99_997} {
		for _, strays := range [][]int64{{0}, {2 * epoch}, {0, 0}, {2 * epoch, 2*epoch + 1, 2*epoch + 2}} {
			accel := steady(100_000, 50, 0)
			copy(accel.Stamps[first:], strays)
			got := read(t, stream.Trial{Rate: 50}, 30_000, accel, steady(100_000, 50, 0))
			if longest := slices.Max(got.lengths()); longest < 100_000-len(strays) && first+len(strays) < 99_999 || longest < 99_997 {
				t.Errorf("%v at row %d leaves %v samples: %v", strays, first, got.lengths(), got.Notes)
			}
		}
	}
}

func TestGapsAndResetsEndARecording(t *testing.T) {
	rows := stream.Join(steady(100, 50, 0), steady(1, 50, 9), steady(200, 50, 20), steady(300, 50, 0))
	rows.Rows = nil
	rows.Values[0][150] = math.NaN()
	got := read(t, stream.Trial{Rate: 50}, 1000, rows)
	requireEqual(t, []int{100, 49, 150, 300}, got.lengths())
	requireEqual(t, []string{"1 with a missing value", "1 alone between two gaps"}, got.Notes)
	requireEqual(t, []int{100, 200, 300}, read(t, stream.Trial{Rate: 50, Care: stream.Care{Bridge: true}}, 1000, rows).lengths())

	got = read(t, stream.Trial{Rate: 50}, 1000, rows, steady(2000, 50, 0))
	requireEqual(t, nil, got.lengths())
	requireEqual(t, []string{"2000 " + note.Of(note.UnequalResets, 1).InWords().Reason}, got.Notes[3:])
}

func TestStreamsMeetOnOneGrid(t *testing.T) {
	got := read(t, stream.Trial{Rate: 40}, 1000, steady(5000, 41, 0), steady(3000, 37, 1.01))
	requireEqual(t, []int{3243}, got.lengths())
	for _, values := range got.Recordings[0].Values {
		for k, v := range values[:3240] {
			if math.Abs(v-motion(1.01+float64(k)/40)) > 1e-3 {
				t.Fatalf("sample %d is %v", k, v)
			}
		}
	}
}

func TestIntervalsLabelByTime(t *testing.T) {
	second := 1000 * millisecond
	list := []stream.Interval{{Activity: "sit", Start: 30 * second, End: 99 * second},
		{Activity: "walk", Start: second, End: 25 * second}}
	got := read(t, stream.Trial{Rate: 50, Intervals: stream.NewIntervals(list, true)}, 1000, steady(3000, 50, 77))
	requireEqual(t, []record.Span{{Activity: "walk", Start: 1, End: 25}, {Activity: "sit", Start: 30, End: 60}},
		got.Recordings[0].Spans)
}
