package note

import (
	"maps"
	"slices"
)

// A Report tells what was read, and what became of it. The zero value is empty.
type Report struct {
	Files        []File
	Notes        []Note // one for each kind, file, user and subject, in the order in which they arose
	Doubts       []Doubt
	Calibrations []Calibration
	Tallies      []Tally // of the files whose reading has ended

	places  map[key]int        // of the notes
	ranges  map[string]int     // how many the notes of each file have
	ledgers map[string]*Ledger // of the files that are being read
}

// A File is a file that was read.
type File struct {
	Path   string // below the dataset's folder, with slashes; it includes the names of the zips around the file
	SHA256 string
}

// A Calibration is the correction that `calibration: gravity` made to one accelerometer of a file.
type Calibration struct {
	File, User, Sensor      string     // the file is as messages spell it
	Offsets, Gains          [3]float64 // of x, y and z: a value in g becomes offset + gain × value
	StillWindows            int        // of 10 s, which were fitted
	ErrorBefore, ErrorAfter float64    // their mean distance from 1 g
}

// A Tally counts a file's rows. Those that were read and not used are the Rows of the file's notes.
type Tally struct {
	File       string
	Read, Used int
}

type key struct {
	kind                        Kind
	file, user, subject, detail string
	words                       *Words
}

func (n Note) key() key { return key{n.Kind, n.File, n.User, n.Subject, n.Detail, n.Words} }

const (
	// MostRanges is how many ranges are kept for a file, so that one with a fault in every other row takes little memory.
	MostRanges = 64
	// longRange is the seconds from which a range is kept even beyond those. A day has room for few, and non-wear needs them all.
	longRange = 3599
)

// Add adds notes, each to any earlier one of the same kind, file, user and subject.
func (r *Report) Add(notes ...Note) {
	if r.places == nil {
		r.places, r.ranges = map[key]int{}, map[string]int{}
		for i, n := range r.Notes { // of a report that has been stored and loaded
			r.places[n.key()] = i
			r.ranges[n.File] += len(n.Ranges)
		}
	}
	for _, n := range notes {
		if n.Count <= 0 && n.Rows == 0 {
			continue
		}
		ranges := n.Ranges
		i, known := r.places[n.key()]
		if known {
			r.Notes[i].add(n)
		} else {
			i, n.Ranges = len(r.Notes), nil
			r.places[n.key()], r.Notes = i, append(r.Notes, n)
		}
		for _, one := range ranges {
			if r.ranges[n.File] < MostRanges || r.Notes[i].Ranges == nil || one.IsLong() {
				r.Notes[i].Ranges = append(r.Notes[i].Ranges, one)
				r.ranges[n.File]++
			}
		}
	}
}

// IsLong reports whether the range is kept however many its file has.
func (r Range) IsLong() bool { return r.End-r.Start >= longRange }

// Append adds a closed report of further files.
func (r *Report) Append(other *Report) {
	r.Files, r.Doubts = append(r.Files, other.Files...), append(r.Doubts, other.Doubts...)
	r.Calibrations, r.Tallies = append(r.Calibrations, other.Calibrations...), append(r.Tallies, other.Tallies...)
	r.Add(other.Notes...)
}

// Ledger gives the ledger of a file, and starts it if there is none.
func (r *Report) Ledger(file string) *Ledger {
	if r.ledgers == nil {
		r.ledgers = map[string]*Ledger{}
	}
	if r.ledgers[file] == nil {
		r.ledgers[file] = &Ledger{}
	}
	return r.ledgers[file]
}

// LeaveRest gives a reason to the rows of all open ledgers that end up with none.
func (r *Report) LeaveRest(kind Kind) {
	for _, l := range r.ledgers {
		l.LeaveRest(kind)
	}
}

// Close turns the ledgers into tallies, and gives the rows that were left out to their notes.
func (r *Report) Close() {
	firsts := map[key]int{}
	for i, n := range slices.Backward(r.Notes) {
		firsts[key{kind: n.Kind, file: n.File}] = i
	}
	for _, file := range slices.Sorted(maps.Keys(r.ledgers)) {
		if !r.ledgers[file].isRead {
			continue
		}
		tally, lost := r.ledgers[file].settle()
		tally.File = file
		r.Tallies = append(r.Tallies, tally)
		for _, kind := range slices.Sorted(maps.Keys(lost)) {
			if i, known := firsts[key{kind: kind, file: file}]; known {
				r.Notes[i].Rows += lost[kind]
			} else if kind == Unaccounted {
				r.Add(Note{Kind: kind, File: file, Count: lost[kind], Rows: lost[kind]})
			} else { // they are counted with the rows that they pair with
				r.Add(Note{Kind: kind, File: file, Rows: lost[kind]})
			}
		}
	}
	r.ledgers = nil
}

// Rename replaces the name of each file that a note, a doubt, a calibration or a tally is about.
func (r *Report) Rename(rename func(file string) string) {
	for i, n := range r.Notes {
		r.Notes[i].File = rename(n.File)
	}
	for i, d := range r.Doubts {
		r.Doubts[i].Note.File = rename(d.Note.File)
	}
	for i, c := range r.Calibrations {
		r.Calibrations[i].File = rename(c.File)
	}
	for i, t := range r.Tallies {
		r.Tallies[i].File = rename(t.File)
	}
	r.places = nil
}
