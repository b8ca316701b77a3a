package evaluate

import (
	"fmt"
	"slices"

	"daghar/internal/datasets/catalog"
	"daghar/internal/learning/loader"
	"daghar/internal/names"
)

func (r *Request) warn(message string) {
	if !slices.Contains(r.warned, message) {
		r.warned = append(r.warned, message)
		r.Warn(message)
	}
}

func (r *Request) warnOfUnseenClasses(data *loader.Data, p Protocol, f fold) {
	inTraining := make([]bool, len(data.Classes))
	for _, row := range f.train {
		inTraining[data.Windows[row].Class] = true
	}
	for _, t := range f.tests {
		for _, row := range t.rows {
			if class := data.Windows[row].Class; !inTraining[class] {
				inTraining[class] = true
				r.warn(fmt.Sprintf("%s: the training side from %s has no %q, so such windows count as wrong",
					p.Name, names.And(f.trainDatasets), data.Classes[class]))
			}
		}
	}
}

// warnOfSharedUsers warns if training and test datasets come from one study, as the two positions of RealWorld do.
func (r *Request) warnOfSharedUsers(data *loader.Data, p Protocol, f fold) {
	if !p.allDatasets {
		return
	}
	known, _ := catalog.Load() // without it, no dataset is known to share its people
	inTraining := map[[2]string]bool{}
	for _, row := range f.train {
		inTraining[[2]string{data.Windows[row].Dataset, data.Windows[row].User}] = true
	}
	for _, t := range f.tests {
		own, _ := known.SourceOf(t.dataset)
		for _, other := range f.trainDatasets {
			if source, found := known.SourceOf(other); !found || source.Folder != own.Folder || other == t.dataset {
				continue
			}
			if slices.ContainsFunc(t.rows, func(row int) bool { return inTraining[[2]string{other, data.Windows[row].User}] }) {
				r.warn(fmt.Sprintf("%s: %s and %s put the same people on both sides when the first is scored", p.Name, t.dataset, other))
			} else {
				r.warn(fmt.Sprintf("%s: %s and %s record the same people in one study, though their splits keep each on one side",
					p.Name, min(t.dataset, other), max(t.dataset, other)))
			}
		}
	}
}

// warnOfSplitByRecording warns if a dataset's own parts are trained on and scored, and do not keep its people apart.
func (r *Request) warnOfSplitByRecording(data *loader.Data, p Protocol, f fold) {
	for _, e := range data.Entries {
		scored := slices.ContainsFunc(f.tests, func(t testSet) bool { return t.dataset == e.Dataset })
		if p.usesParts && scored && slices.Contains(f.trainDatasets, e.Dataset) && e.SplitsByRecording() {
			r.warn(fmt.Sprintf("%s: %s is split by recording and not by user, so its scores will flatter", p.Name, e.Dataset))
		}
	}
}

// warnOfTestPartOnly warns if all parts were asked for, and a dataset that is scored is also trained on.
func (r *Request) warnOfTestPartOnly(p Protocol, f fold) {
	trainedOn := func(t testSet) bool { return slices.Contains(f.trainDatasets, t.dataset) }
	if r.Part == AllParts && slices.ContainsFunc(f.tests, trainedOn) {
		r.warn(p.Name + ": a model is scored on only the test part of the dataset that it was trained on")
	}
}
