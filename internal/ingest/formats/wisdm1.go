package formats

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
	"daghar/internal/numeric/dsp"
)

func wisdm1() Format {
	return Format{
		name: "wisdm-v1", rate: wisdmRate, example: "WISDM_ar_v1.1/WISDM_ar_v1.1_raw.txt",
		pattern: pathPattern(`WISDM_ar_v1\.1_raw\.txt`),
		list: func(l *listing) (batches []Batch, err error) {
			files, err := l.data(pathPattern(`WISDM_ar_v1\.1_raw[^/_]+\.txt`))
			for _, f := range files {
				batches = append(batches, batch(func(s *session) error { return readWISDM1(s, f) }))
			}
			return batches, err
		},
	}
}

// A wisdm1Reader makes a trial of each run of records with one user and activity.
type wisdm1Reader struct {
	*session
	file    match
	content *source.Reader
	lines   *bufio.Scanner
	source  *stream.Source

	line     int
	damaged  int // records
	lineMap  delimited.LineMap
	trials   []*stream.Trial
	serials  map[label]int
	previous [4]float64     // the last record
	label    label          // of the last trial
	current  *stream.Stream // its stream
	gathered stream.Chunk   // its records that are not yet in its stream
}

// readWISDM1 times the samples by their stamps, as the rate varies. A row of zeros and a repeated row each stand for a lost
// sample.
func readWISDM1(s *session, f match) error {
	content, err := s.open(f.File)
	if err != nil {
		return err
	}
	text, _, err := content.Text()
	if err != nil {
		return err
	}
	r := &wisdm1Reader{session: s, file: f, content: content, lines: delimited.Lines(text), serials: map[label]int{}}
	r.source, r.gathered.Values = s.newSource(r.readChunk), make(dsp.Signal, 3)
	for i := 0; err == nil && (i < len(r.trials) || r.source.ReadMore()); {
		if i < len(r.trials) {
			err, r.trials[i], i = s.yield(r.trials[i]), nil, i+1
		}
	}
	if err = cmp.Or(err, r.source.Err()); err == nil && r.trials == nil {
		return fmt.Errorf("%s:1: holds no record such as `7,Walking,5120450000000,-0.72,9.81,1.23;`; "+
			"get the file again, or save it with commas", f)
	}
	return err
}

// readChunk ends a record at a semicolon and at the end of a line, as the file has either without the other.
func (r *wisdm1Reader) readChunk() (more bool, err error) {
	defer r.handOver()
	for range r.ChunkRows() {
		if r.line++; !r.lines.Scan() {
			if errors.Is(r.lines.Err(), bufio.ErrTooLong) {
				return false, fmt.Errorf("%s:%d: the line is longer than %d MiB; is this the right file?", r.file, r.line,
					delimited.MaxLine>>20)
			}
			return false, cmp.Or(r.lines.Err(), r.finish(r.file.File, r.content))
		}
		for record := range bytes.SplitSeq(r.lines.Bytes(), []byte{';'}) {
			if err := r.add(bytes.TrimRight(bytes.TrimSpace(record), ",")); err != nil {
				return false, fmt.Errorf("%s:%d: %w", r.file, r.line, err)
			}
		}
	}
	return true, nil
}

func (r *wisdm1Reader) add(record []byte) error {
	if bytes.Count(record, []byte{','}) != 5 {
		r.damaged += min(len(record), 1)
		r.report.Add(note.Of(note.DamagedRow, min(len(record), 1)).At(r.file.String(), r.line))
		return nil
	}
	fields := bytes.Split(record, []byte{','})
	owner, ownerErr := wisdm1Label(fields)
	values, err := wisdm1Values(fields)
	if err = cmp.Or(ownerErr, err); err != nil {
		return err
	}
	if owner != r.label {
		r.startTrial(owner)
	}
	c, stamp := &r.gathered, int64(stream.NoStamp)
	r.lineMap.Add(c.First+c.Len(), r.line, 1)
	isLost := values == [4]float64{} || values == r.previous && !r.ByRows
	if r.previous = values; math.Abs(values[3]) < 9e18 && !isLost {
		stamp = int64(values[3])
	}
	c.Stamps = append(c.Stamps, stamp)
	for k := range c.Values {
		c.Values[k] = append(c.Values[k], values[k])
	}
	return nil
}

func (r *wisdm1Reader) startTrial(owner label) {
	if r.handOver(); r.trials != nil {
		r.current.End()
	}
	r.label = owner
	r.serials[owner]++
	r.current = r.source.NewStream(r.file.String(), r.lineMap.At, stream.Axes(stream.Accel, "m/s2", true))
	timing := stream.Stamped
	if r.ByRows {
		timing = stream.Even
	}
	r.trials = append(r.trials, &stream.Trial{
		User: owner.user, Serial: strconv.Itoa(r.serials[owner]), Source: r.file.source, Streams: []*stream.Stream{r.current},
		Rate: wisdmRate, Timing: timing, Care: stream.Care{Bridge: !r.ByRows}, Labels: stream.Labelled(owner.activity),
	})
}

func (r *wisdm1Reader) handOver() {
	ledger := r.report.Ledger(r.file.String())
	ledger.Read(r.gathered.First + r.gathered.Len())
	ledger.PassOver(note.DamagedRow, r.damaged)
	if c := r.gathered; c.Len() > 0 {
		c.Incomplete = true
		r.current.Add(c)
		r.gathered = stream.Chunk{First: c.First + c.Len(), Values: make(dsp.Signal, 3)}
	}
}

func wisdm1Label(fields [][]byte) (label, error) {
	known := []string{"Walking", "Jogging", "Upstairs", "Downstairs", "Sitting", "Standing"}
	user, activity := strings.TrimSuffix(string(bytes.TrimSpace(fields[0])), ".0"), string(fields[1])
	if user == "" || strings.Trim(user, "0123456789") != "" {
		return label{}, fmt.Errorf("%.20q is no user; give a whole number, with no quotes", user)
	}
	if names.Index(known, activity) < 0 {
		return label{}, fmt.Errorf("%.20q is no activity; %s", activity, names.Hint(activity, known))
	}
	return label{user: shortest(user), activity: names.Fold(activity)}, nil
}

// wisdm1Values gives x, y, z and the nanoseconds. An empty field is missing.
func wisdm1Values(fields [][]byte) (values [4]float64, err error) {
	for c, at := range []int{3, 4, 5, 2} {
		text := string(bytes.TrimSpace(fields[at]))
		if values[c], err = strconv.ParseFloat(text, 64); text == "" {
			values[c] = math.NaN()
		} else if err != nil || math.Abs(values[c]) > math.MaxFloat32 {
			return values, fmt.Errorf("%.60q in field %d is not a number; correct it, or empty it to leave the record out", text, at+1)
		}
	}
	return values, nil
}
