package formats

import (
	"cmp"
	"fmt"
	"io"
	"path"
	"slices"
	"strings"

	"daghar/internal/files/device"
	"daghar/internal/files/source"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/note"
	"daghar/internal/ingest/record"
	"daghar/internal/ingest/stream"
	"daghar/internal/names"
)

// A wearable is a research device, each of whose files is one recording. Its reader gives g and deg/s, with gravity.
type wearable struct {
	kind      device.Kind
	extension string
}

func axivity() Format   { return wearable{device.Axivity, ".cwa"}.format() }
func actiGraph() Format { return wearable{device.ActiGraph, ".gt3x"}.format() }
func geneActiv() Format { return wearable{device.GENEActiv, ".bin"}.format() }

func (w wearable) format() Format {
	return Format{
		name: string(w.kind), example: "recording" + w.extension, list: w.list, statesRate: true,
		keys: layout.ExportKeys(), readLayout: layout.ReadDevices,
	}
}

// DeviceOf tells by a file's first bytes which wearable wrote it. It gives "" for any other file.
func DeviceOf(f *source.File) device.Kind {
	content, err := f.Open()
	if err != nil {
		return ""
	}
	defer content.Close()
	top, _ := io.ReadAll(io.LimitReader(content, 2048)) // a fault comes again if the file is read
	return device.KindOf(top)
}

// DeviceInfo reads the start of a wearable's file. It also gives the first stamp.
func DeviceInfo(kind device.Kind, f *source.File) (info device.Info, start int64, err error) {
	content, err := f.Open()
	if err != nil {
		return info, 0, err
	}
	defer content.Close()
	decoder, err := device.Open(kind, content, false)
	if err != nil {
		return info, 0, inFile(f, err)
	}
	defer decoder.Close()
	first, err := decoder.Next(1)
	return decoder.Info(), stream.Chunk{Stamps: first.Stamps}.FirstStamp(), inFile(f, err)
}

// inFile makes an error name a file, unless it does already.
func inFile(f *source.File, err error) error {
	if err == nil || strings.HasPrefix(err.Error(), f.String()) {
		return err
	}
	return fmt.Errorf("%s: %w", f, err)
}

func (w wearable) list(l *listing) ([]Batch, error) {
	used := map[*source.File]bool{}
	l.exclude(used)
	labels, err := l.readLabels(used)
	if err != nil {
		return nil, err
	}
	var sets []fileSet
	rate, seen := l.Layout.Rate, map[string]*source.File{}
	files := slices.SortedStableFunc(slices.Values(l.files), func(a, b *source.File) int { return a.Depth - b.Depth })
	for _, f := range files {
		if used[f] || !strings.EqualFold(path.Ext(f.Path), w.extension) && DeviceOf(f) != w.kind {
			continue
		}
		set, matches := deviceSet(l.Layout.Files, f)
		key := fmt.Sprint(f.Name(), f.Size)
		switch first := seen[key]; {
		case !matches:
			l.leaveOut(note.NearlyMatchedFile, 1, f)
		case first != nil && first.Depth != f.Depth && sameBytes(first, f):
			l.leaveOut(note.SecondCopy, 1, f)
		default:
			set.read = func(s *session, set fileSet, labels intervals) error { return w.read(s, set, labels, rate) }
			sets, seen[key] = append(sets, set), f
		}
	}
	if sets == nil {
		return nil, l.noFileLike("put the device's files there, zipped or not, or correct `files` in the recipe")
	}
	slices.SortStableFunc(sets, func(a, b fileSet) int { return names.Compare(a.file.Path, b.file.Path) })
	for i := 0; i < len(sets) && rate == 0; i++ {
		info, _, _ := DeviceInfo(w.kind, sets[i].file) // a fault comes again when the file is read
		rate = info.Rate
	}
	return l.batchesOf(sets, labels), nil
}

// deviceSet names a file by a pattern, which matches it with or without its extension, or its folder.
func deviceSet(pattern *layout.Pattern, f *source.File) (set fileSet, matches bool) {
	stem := strings.TrimSuffix(f.Path, path.Ext(f.Path))
	set.file, set.ownName = f, path.Base(stem)
	for _, form := range []string{stem, f.Path, path.Dir(f.Path)} {
		if pattern != nil && !matches {
			set.Names, matches = pattern.Match(form)
		}
	}
	return set, matches || pattern == nil
}

// deviceGap is the most samples between two stamps that do not end a recording. Any block that is lost holds more.
const deviceGap = 10

// read yields a file as a trial whose recordings have a rate. In messages, the number of a sample stands for a line.
func (w wearable) read(s *session, set fileSet, labels intervals, rate float64) error {
	f, spec := set.file, s.Layout
	content, decoder, err := w.open(s, f)
	if err != nil {
		return err
	}
	info := decoder.Info()
	if spec.Gyroscope == layout.Required && !info.HasGyro {
		s.leaveOut(note.NoGyroscope, 1, f)
		return nil
	}
	info.HasGyro, info.HasTemperature = info.HasGyro && spec.Gyroscope != layout.Ignored, info.HasTemperature && spec.Temperature
	t := s.trialNamed(set, label{}, f)
	t.Rate, t.Gap, t.Sleeps = rate, cmp.Or(spec.Gap, deviceGap/info.Rate), w.kind == device.ActiGraph
	t.Dating = &stream.Dating{Spelled: true, Wall: true, Device: true}
	if info.HasOffset {
		t.Dating.Zone = record.FixedZone(info.Offset)
	}
	if t.Streams = []*stream.Stream{s.samplesOf(decoder, info, f)}; spec.Labels != nil {
		t.Intervals = labels.of(t, set)
	} else {
		t.Labels = stream.Labelled(s.spelled(cmp.Or(set.Activity, spec.Activity.Value)))
	}
	t.Streams[0].Reopen = func() *stream.Stream {
		again := s.again()
		if _, decoder, err := w.open(again, f); err == nil {
			return again.samplesOf(decoder, info, f)
		}
		return nil
	}
	if err := s.yield(t); err != nil {
		return err
	}
	t.Streams[0].Len() // a trial that was left out has not been read to its end
	s.leaveOut(note.DamagedBlock, decoder.Damaged(), f)
	return cmp.Or(t.Err(), s.finish(f, content))
}

func (w wearable) open(s *session, f *source.File) (*source.Reader, device.Decoder, error) {
	content, err := s.open(f)
	if err != nil {
		return nil, nil, err
	}
	decoder, err := device.Open(w.kind, content, s.Layout.Temperature)
	if err != nil {
		return nil, nil, inFile(f, err)
	}
	s.closers = append(s.closers, decoder.Close)
	return content, decoder, nil
}

// samplesOf gives a stream of the sensors that info names.
func (s *session) samplesOf(decoder device.Decoder, info device.Info, f *source.File) (rows *stream.Stream) {
	sensors, first := []stream.Sensor{stream.Axes(stream.Accel, "g", true)}, 0
	if info.HasGyro {
		sensors = append(sensors, stream.Axes(stream.Gyro, "deg/s", false))
	}
	if info.HasTemperature {
		sensors = append(sensors, stream.Sensor{
			Name: layout.Temperature, Kind: stream.Extra, Channels: []string{layout.Temperature}, Unit: "degC",
		})
	}
	rows = s.newSource(func() (more bool, err error) {
		next, err := decoder.Next(min(s.ChunkRows(), 1<<16))
		c := stream.Chunk{Stamps: next.Stamps, Values: slices.Clone(next.Accel[:]), First: first}
		if info.HasGyro {
			c.Values = append(c.Values, next.Gyro[:]...)
		}
		if info.HasTemperature {
			c.Values = append(c.Values, next.Temperature)
		}
		rows.Add(c)
		first += c.Len()
		s.report.Ledger(f.String()).Read(first)
		return c.Len() > 0, inFile(f, err)
	}).NewStream(f.String(), func(row int) int { return row + 1 }, sensors...)
	return rows
}
