package readers

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/files/source"
	"daghar/internal/names"
	"daghar/internal/numeric/dsp"
)

func wisdm1() reader {
	return reader{
		name: "wisdm-v1", rate: wisdmRate, layout: "WISDM_ar_v1.1/WISDM_ar_v1.1_raw.txt",
		pattern: pathPattern(`WISDM_ar_v1\.1_raw\.txt`),
		list: func(l *listing) (batches []batch, err error) {
			files, err := l.data(pathPattern(`WISDM_ar_v1\.1_raw[^/_]+\.txt`))
			for _, f := range files {
				batches = append(batches, func(s *session) error {
					return s.withContent(f.File, func(content *source.Reader) error { return readWISDM1(s, f, content) })
				})
			}
			return batches, err
		},
	}
}

// A bout is consecutive records of one user and activity.
type bout struct {
	label
	first   int        // its first record, counted through the file
	columns dsp.Signal // x, y, z and the stamp in seconds
	lines   []int
}

// readWISDM1 counts the samples as evenly spaced, because the stamps repeat, go back or are 0.
func readWISDM1(s *session, f match, content *source.Reader) error {
	unpacked, _, err := content.Text()
	if err != nil {
		return err
	}
	const largest = 1 << 30 // twenty times the real file
	text, err := io.ReadAll(io.LimitReader(unpacked, largest))
	if err != nil {
		return err
	} else if len(text) == largest {
		return fmt.Errorf("%s: is larger than 1 GiB; is this the right file?", f)
	}
	bouts, err := s.divideWISDM1(f, delimited.ToUTF8(text))
	for i := 0; i < len(bouts) && err == nil; i++ {
		b := bouts[i]
		sh := sheet{f.File, b.columns, true, func(row int) int { return b.lines[row] }}
		r := &Recording{
			User: b.user, Serial: b.trial, Source: f.source, Rate: wisdmRate, Origin: Origin{First: b.first},
			Channels: triad(Accelerometer, MetersPerSecondSquared, true, b.columns),
		}
		s.traceRows(r.labelled(b.activity), []sheet{sh}, b.columns[3])
		err = s.emitUnbroken(r, []sheet{sh}, b.columns[3])
	}
	return err
}

// divideWISDM1 ends a record at a semicolon and at the end of a line, as the file has either without the other.
func (s *session) divideWISDM1(f match, text []byte) (bouts []*bout, err error) {
	trials, line, records := map[label]int{}, 0, 0
	if !bytes.ContainsRune(text, '\n') {
		text = bytes.ReplaceAll(text, []byte{'\r'}, []byte{'\n'})
	}
	for row := range bytes.Lines(text) {
		line++
		for record := range bytes.SplitSeq(row, []byte{';'}) {
			record = bytes.TrimRight(bytes.TrimSpace(record), ",")
			fields := bytes.Split(record, []byte{','})
			if len(fields) != 6 {
				s.leaveOut(damagedRows, min(len(record), 1), f.File, line)
				continue
			}
			owner, ownerErr := wisdm1Label(fields)
			values, err := wisdm1Values(fields)
			if err = cmp.Or(ownerErr, err); err != nil {
				return nil, fmt.Errorf("%s:%d: %w", f, line, err)
			}
			if n := len(bouts); n == 0 || bouts[n-1].user != owner.user || bouts[n-1].activity != owner.activity {
				trials[owner]++
				owner.trial = strconv.Itoa(trials[owner])
				bouts = append(bouts, &bout{label: owner, first: records, columns: make(dsp.Signal, 4)})
			}
			b := bouts[len(bouts)-1]
			for c, v := range values {
				b.columns[c] = append(b.columns[c], v)
			}
			b.lines, records = append(b.lines, line), records+1
		}
	}
	if bouts == nil {
		return nil, fmt.Errorf("%s:1: holds no record such as `7,Walking,5120450000000,-0.72,9.81,1.23;`; "+
			"get the file again, or save it with commas", f)
	}
	return bouts, nil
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

// wisdm1Values gives x, y, z and the seconds. An empty field is missing, and so is a record that is all zeros.
func wisdm1Values(fields [][]byte) (values [4]float64, err error) {
	for c, at := range []int{3, 4, 5, 2} {
		text := string(bytes.TrimSpace(fields[at]))
		if values[c], err = strconv.ParseFloat(text, 64); text == "" {
			values[c] = math.NaN()
		} else if err != nil || math.Abs(values[c]) > math.MaxFloat32 {
			return values, fmt.Errorf("%.60q in field %d is not a number; correct it, or empty it to leave the record out", text, at+1)
		}
	}
	if values[3] /= 1e9; values == [4]float64{} {
		values[3] = math.NaN()
	}
	return values, nil
}
