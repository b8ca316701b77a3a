package trained

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"

	"daghar/internal/ingest/record"
	"daghar/internal/learning/loader"
	"daghar/internal/numeric/vector"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
)

// sharedGravity reports whether the datasets' windows include gravity, and refuses a mixture.
func (r Request) sharedGravity(ctx context.Context, entries []manifest.Entry, all []processing) (bool, error) {
	example := map[bool]string{}
	for i, e := range entries {
		has := false
		if !slices.ContainsFunc(all[i].steps, named(pipeline.RemoveGravity)) {
			var err error
			if has, err = r.measureGravity(ctx, e); err != nil {
				return false, err
			}
		}
		example[has] = e.Dataset
	}
	if len(example) > 1 {
		return false, fmt.Errorf("the windows of %s include gravity and those of %s do not; build both with the step remove_gravity, "+
			"or name only datasets that agree", example[true], example[false])
	}
	return example[true] != "", nil
}

// measureGravity looks at the samples, because neither a manifest nor every recipe says whether the files had gravity.
func (r Request) measureGravity(ctx context.Context, e manifest.Entry) (bool, error) {
	channels, oneG := gravityChannels(e)
	if channels == nil {
		return false, fmt.Errorf("%s: its channels do not tell whether it includes gravity; keep the accelerometer's three axes, "+
			"or add the step remove_gravity, and build again", e.Dataset)
	}
	folders, m, err := loader.Find(r.Out, e.View, []string{e.Dataset})
	if err != nil {
		return false, err
	}
	data, err := loader.Load(ctx, r.Pool, folders, m, channels)
	if err != nil {
		return false, err
	}
	sizes := make([]float64, len(data.Windows)) // of each window's mean acceleration
	for i := range sizes {
		for channel := range slices.Chunk(data.Samples.Row(i), e.Steps) {
			sizes[i] = math.Hypot(sizes[i], float64(vector.Sum(channel))/float64(e.Steps))
		}
	}
	slices.Sort(sizes)
	if len(channels) == 1 { // a magnitude is near 1 g without gravity too, in all but the calmest windows
		return sizes[len(sizes)/20] > oneG/2, nil
	}
	return sizes[len(sizes)/2] > oneG/2, nil
}

// gravityChannels gives the three axes of an accelerometer, or else its magnitude, and 1 g in their unit.
func gravityChannels(e manifest.Entry) (channels []string, oneG float64) {
	for _, suffixes := range [][]string{{"-x", "-y", "-z"}, {"-magnitude"}} {
		for i, channel := range e.Channels {
			sensor, _, _ := strings.Cut(channel, "-")
			channels = nil
			for _, suffix := range suffixes {
				if slices.Contains(e.Channels, sensor+suffix) {
					channels = append(channels, sensor+suffix)
				}
			}
			if len(channels) == len(suffixes) && sensorOf(channel, e.Units[i]) == record.Accelerometer {
				return channels, map[record.Unit]float64{record.G: 1, record.MetersPerSecondSquared: 9.8}[record.Unit(e.Units[i])]
			}
		}
	}
	return nil, 0
}
