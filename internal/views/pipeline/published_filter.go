package pipeline

// This file repeats how the DAGHAR paper's generator removes gravity: from all recordings as one signal. The filter
// soon forgets, so each batch needs only its neighbours, and the dataset can still stream.

import (
	"cmp"
	"maps"
	"slices"
	"sync"

	"daghar/internal/ingest/note"
	"daghar/internal/numeric/dsp"
)

// A joinedFilter is a gravity filter that runs on from one recording into the next, with SciPy's default padding.
type joinedFilter struct{ Step }

// A batch is all that one task of a taskList gives.
type batch struct {
	recordings []staged
	report     *note.Report
}

func (f taskList) collect(i int) (b batch, err error) {
	b.report, err = f.run(i, func(t staged) error { b.recordings = append(b.recordings, t); return nil })
	return b, err
}

// A batchCache keeps the batches that tasks near one another share. One that is asked for after it has gone is read again.
type batchCache struct {
	taskList
	mu      sync.Mutex
	batches map[int]func() (batch, error)
	running map[int]bool // the tasks
	reach   int          // the most batches that a task has needed before its own
}

func (s *batchCache) get(i int) (batch, error) {
	s.mu.Lock()
	if s.batches[i] == nil {
		s.batches[i] = sync.OnceValues(func() (batch, error) { return s.collect(i) })
	}
	read := s.batches[i]
	s.mu.Unlock()
	return read()
}

func (s *batchCache) begin(task int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.running[task] = true
}

// end notes the oldest batch that a task has needed, and forgets those that no other is likely to need.
func (s *batchCache) end(task, oldest int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.reach = max(s.reach, task-oldest)
	first := slices.Min(slices.Collect(maps.Keys(s.running)))
	delete(s.running, task)
	maps.DeleteFunc(s.batches, func(k int, _ func() (batch, error)) bool { return k < first-s.reach })
}

// filtered runs the views' joined filters.
func (f taskList) filtered(views []view, workers int) taskList {
	s := &batchCache{taskList: f, batches: map[int]func() (batch, error){}, running: map[int]bool{}}
	return taskList{tasks: f.tasks, run: func(i int, emit func(staged) error) (*note.Report, error) {
		s.begin(i)
		if ahead := i + workers; ahead < f.tasks {
			_, _ = s.get(ahead) // so that no later task waits for it; its own task reports its faults
		}
		b, err := s.get(i)
		recordings, oldest := slices.Clone(b.recordings), i
		for k := range recordings {
			recordings[k].views = slices.Clone(recordings[k].views)
		}
		for k, v := range views {
			if v.joined != nil && recordings != nil && err == nil {
				var used int
				used, err = v.joined.apply(s, i, recordings, k)
				oldest = min(oldest, used)
			}
		}
		s.end(i, oldest)
		for _, t := range recordings {
			if err == nil {
				err = emit(t)
			}
		}
		return b.report, err
	}}
}

// apply filters one view of the recordings of batch i. It returns the earliest batch that it needed.
func (f *joinedFilter) apply(s *batchCache, i int, recordings []staged, view int) (oldest int, err error) {
	first := recordings[0].views[view]
	filter, err := f.design(dsp.HighPass, first)
	if err != nil {
		return i, err
	}
	signal := func(t staged) dsp.Signal {
		x, _ := signalOf(t.views[view], f.removesGravityFrom)
		err = cmp.Or(err, joinable(first, t.views[view], f.place))
		return x
	}
	before, oldest, beforeErr := s.margin(i, -1, filter.Memory(), signal)
	after, _, afterErr := s.margin(i, +1, filter.Memory(), signal)
	pieces := before
	for _, t := range recordings {
		pieces = append(pieces, signal(t))
	}
	if err = cmp.Or(err, beforeErr, afterErr); err != nil {
		return oldest, err
	}
	pieces = filter.ZeroPhaseJoined(append(pieces, after...), dsp.Padding{Samples: 3 * (f.Order + 1), Odd: true})
	_, indices := signalOf(first, f.removesGravityFrom)
	for k, t := range recordings {
		t.views[view] = withoutGravity(t.views[view], indices, pieces[len(before)+k])
	}
	return oldest, nil
}

// margin gives up to n samples that lie before batch i (way -1) or after it (way +1), and the furthest batch it used.
func (s *batchCache) margin(i, way, n int, signal func(staged) dsp.Signal) (pieces []dsp.Signal, furthest int, err error) {
	for ; n > 0 && 0 <= i+way && i+way < s.tasks; i += way {
		b, err := s.get(i + way)
		if err != nil {
			return nil, i, err
		}
		for k := 0; k < len(b.recordings) && n > 0; k++ {
			var x dsp.Signal
			if way > 0 {
				x = signal(b.recordings[k])
				pieces = append(pieces, x.Part(0, min(n, x.Len())))
			} else {
				x = signal(b.recordings[len(b.recordings)-1-k])
				pieces = slices.Insert(pieces, 0, x.Part(max(x.Len()-n, 0), x.Len()))
			}
			n -= x.Len()
		}
	}
	return pieces, i, nil
}
