package release

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"daghar/internal/datasets/catalog"
	"daghar/internal/names"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

const cardIntroduction = `# Data card

Baseline and standardized views of inertial datasets for human activity recognition, in the layout of the DAGHAR benchmark
(Napoli and others, Scientific Data, 2024, https://doi.org/10.1038/s41597-024-03951-4).

Each zip holds a folder for each dataset, and a row of a file is one window. %s The manifest holds
each recipe, the checksum of each file read and written, and what was left out. To check the release, unpack its zips
beside it and run ` + "`daghar verify .`" + `

## Windows (users)

| Dataset | Profile | Train | Validation | Test | Classes | Made by |
|---|---|---|---|---|---|---|
`

// dataCard describes a release in Markdown.
func dataCard(m manifest.Manifest) ([]byte, error) {
	known, err := catalog.Load()
	if err != nil {
		return nil, err
	}
	var byRecording []string
	var counts, signals, credits strings.Builder
	for _, e := range m.Entries {
		channels := make([]string, len(e.Channels))
		for i, name := range e.Channels {
			channels[i] = strings.TrimSuffix(name+" in "+e.Units[i], " in ")
		}
		signals.WriteString(tableRow(e.View, e.Dataset, fmt.Sprint(e.Rate), fmt.Sprint(e.Steps), strings.Join(channels, ", ")))
		if e.View != pipeline.Standardized {
			continue
		}
		if counts.WriteString(countsRow(e)); e.SplitsByRecording() {
			byRecording = append(byRecording, e.Dataset)
		}
		if s, found := known.SourceOf(e.Dataset); found {
			credits.WriteString(tableRow(e.Dataset, s.Licence, s.Citation))
		} else {
			credits.WriteString(tableRow(e.Dataset, "not known to daghar", "ask the publisher of this release"))
		}
	}
	split := "No user is in two parts."
	if byRecording != nil {
		split = "No user is in two parts, except in " + names.And(byRecording) +
			", where the split is by recording and scores will flatter."
	}
	if slices.ContainsFunc(m.Entries, func(e manifest.Entry) bool { return e.View == pipeline.Oriented }) {
		signals.WriteString("\nThe oriented view is not the paper's. It has the standardized view's windows, each turned so that " +
			"x points forward, y to the left and z up.\n")
	}
	return []byte(fmt.Sprintf(cardIntroduction, split) + counts.String() +
		"\n## Signals\n\n| View | Dataset | Hz | Samples | Channels |\n|---|---|---|---|---|\n" + signals.String() +
		"\n## Credits and licences\n\nThese authors recorded and labelled the data, which stays under their licences.\n\n" +
		"| Dataset | Licence | Please cite |\n|---|---|---|\n" + credits.String()), nil
}

func countsRow(e manifest.Entry) string {
	cells := []string{e.Dataset, cmp.Or(e.Profile(), "none: see its recipe in the manifest")}
	for _, name := range view.Parts() {
		cell := "-"
		if part, found := e.Part(name); found {
			cell = fmt.Sprintf("%s (%d)", names.Number(part.Windows), len(part.Users))
		}
		cells = append(cells, cell)
	}
	var classes []string
	for code, name := range e.Classes {
		if slices.ContainsFunc(e.Parts, func(p manifest.Part) bool { return p.PerClass[code] > 0 }) {
			classes = append(classes, fmt.Sprintf("%d %s", code, name))
		}
	}
	return tableRow(append(cells, strings.Join(classes, ", "), "daghar "+e.Program)...)
}

func tableRow(cells ...string) string {
	escape := strings.NewReplacer("|", `\|`, "<", "&lt;", "\n", " ", "\r", " ", "[", `\[`)
	for i, cell := range cells {
		cells[i] = escape.Replace(cell)
	}
	return "| " + strings.Join(cells, " | ") + " |\n"
}
