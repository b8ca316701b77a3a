package evaluate

import (
	"context"
	"fmt"
	"slices"

	"daghar/internal/learning/features"
	"daghar/internal/learning/loader"
	"daghar/internal/numeric/matrix"
	"daghar/internal/run/memory"
)

// An input is one dataset of a view, or all of them together. The protocols that take it share it.
type input struct {
	*loader.Data // without its Samples
	samples      *held
	features     map[string]*held // by the set's name
}

// A use is an input under a protocol.
type use struct {
	*input
	protocol Protocol
}

// openInputs reads the headers of the files, and lists the uses in the order of their jobs.
func (r *Request) openInputs(ctx context.Context) (inputs []*input, uses []use, err error) {
	for _, name := range r.Views {
		folders, m, err := loader.Find(r.Out, name, r.Datasets)
		if err != nil {
			return nil, nil, err
		}
		opened := map[string]*input{}
		for _, p := range r.Protocols {
			size := 1
			if p.allDatasets {
				size = len(folders)
			}
			for group := range slices.Chunk(folders, size) {
				key := fmt.Sprint(group[0].Name, " ", len(group))
				if opened[key] == nil {
					opened[key] = &input{features: map[string]*held{}}
					if opened[key].Data, err = loader.Open(ctx, r.Pool, group, m, r.Channels); err != nil {
						return nil, nil, fmt.Errorf("%s: %w", p.Name, err)
					}
					inputs = append(inputs, opened[key])
				}
				uses = append(uses, use{opened[key], p})
			}
		}
	}
	return inputs, uses, nil
}

// checkMemory says if an input will not fit. It reports whether all are best read at once, which saves a second reading.
func (r *Request) checkMemory(inputs []*input, room memory.Room) (readAtOnce bool, err error) {
	const little = 64 << 20 // bytes
	var sets []features.Set
	for _, model := range r.Models {
		for _, set := range r.domainsOf(model) {
			if !slices.ContainsFunc(sets, func(s features.Set) bool { return s.Name == set.Name }) {
				sets = append(sets, set)
			}
		}
	}
	var most loader.Need
	var all float64
	for _, in := range inputs {
		need := in.Need(sets, r.Pool.Size())
		most, all = loader.Need{Least: max(most.Least, need.Least), Likely: max(most.Likely, need.Likely)}, all+in.Need(nil, 0).Likely
	}
	warning, err := most.Check(room)
	if warning != "" {
		r.warn(warning)
	}
	return len(inputs) == 1 || all < little, err
}

// read sets the windows. Unless withSamples is set, their samples are read when the first job needs them.
func (in *input) read(ctx context.Context, r *Request, withSamples bool) error {
	err := in.Read(ctx, r.Pool, withSamples)
	in.samples = &held{made: withSamples, x: in.Samples, build: func(matrix.Matrix) (matrix.Matrix, error) {
		return in.ReadSamples(ctx, r.Pool)
	}}
	in.Samples = matrix.Matrix{}
	return err
}

func (in *input) featuresOf(ctx context.Context, r *Request, set features.Set) *held {
	if in.features[set.Name] == nil {
		in.features[set.Name] = &held{source: in.samples, build: func(samples matrix.Matrix) (matrix.Matrix, error) {
			return set.Extract(ctx, r.Pool, in.Shape, samples)
		}}
	}
	return in.features[set.Name]
}
