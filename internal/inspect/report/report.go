// Package report renders built views as one HTML page, which needs no network and runs no script. It also computes the t-SNE
// and the maximum mean discrepancies that the page shows.
package report

import (
	"bytes"
	"cmp"
	"context"
	_ "embed" // for the page
	"fmt"
	"html/template"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"daghar/internal/inspect/audit"
	"daghar/internal/learning/results"
	"daghar/internal/names"
	"daghar/internal/run/work"
	"daghar/internal/version"
	"daghar/internal/views/manifest"
	"daghar/internal/views/pipeline"
	"daghar/internal/views/view"
)

//go:embed page.html
var pageTemplate string

// Options say what to show.
type Options struct {
	Out      string
	Findings []audit.Finding // nil if there was no audit
	Results  []results.Row
	Datasets []string             // nil for all
	Warn     func(message string) // may be nil
}

func (o Options) shows(dataset string) bool {
	return o.Datasets == nil || slices.Contains(o.Datasets, dataset)
}

type page struct {
	Version, Summary   string
	Warnings           []string
	Datasets           []datasetSection
	Examples           []figure
	Spectra, Maps      []figure
	Discrepancies      []heatmap
	Scores, Confusions []heatmap
	IntervalNotes      []string
	Audited            bool
	Audit              []audit.Section
}

// A datasetSection is the tables and the recipe of a dataset.
type datasetSection struct {
	Name    string
	Parts   []string
	Rows    [][]string // a row for each class, then the numbers of windows and of users
	Users   [][2]string
	LeftOut []manifest.Loss
	Recipe  string
}

// Render gives the page.
func Render(ctx context.Context, pool *work.Pool, o Options) (text []byte, err error) {
	all, err := load(ctx, pool, o)
	if err == nil {
		text, err = render(ctx, pool, o, all)
	}
	if err = cmp.Or(err, closeAll(all)); err != nil {
		return nil, err
	}
	return text, nil
}

func render(ctx context.Context, pool *work.Pool, o Options, all []*dataset) ([]byte, error) {
	views := map[string][]*dataset{}
	for _, d := range all {
		views[d.View] = append(views[d.View], d)
	}
	p := page{
		Version: version.Program, Examples: examples(views), Spectra: spectra(views),
		Audited: o.Findings != nil, Audit: audit.Summarize(o.Findings, 12),
	}
	for _, d := range slices.Concat(views[pipeline.Baseline], views[pipeline.Standardized], views[pipeline.Oriented]) {
		for _, change := range d.changes {
			if o.Warn != nil {
				o.Warn(change)
			}
			inTree := filepath.Join(view.Folder(d.View), d.Dataset) // the page holds no path of this machine
			p.Warnings = append(p.Warnings, inTree+strings.TrimPrefix(change, d.dir))
		}
	}
	summaries := slices.DeleteFunc(results.Summarize(o.Results, 0.95), func(s results.Summary) bool { return !o.shows(s.Dataset) })
	p.Scores, p.Confusions = scoreTables(summaries), confusions(summaries)
	p.IntervalNotes = results.IntervalNotes(summaries, 95)
	p.describe(views)
	present := slices.Sorted(maps.Keys(views))
	err := work.Ordered(ctx, pool, len(present), func(i int) ([]figure, error) {
		return drawTSNE(ctx, views[present[i]])
	}, func(figures []figure) error {
		p.Maps = append(p.Maps, figures...)
		return nil
	})
	if standardized := views[pipeline.Standardized]; err == nil && standardized != nil {
		p.Discrepancies, err = mmdTables(ctx, pool, standardized)
	}
	if err != nil {
		return nil, err
	}
	t, err := template.New("page").Funcs(template.FuncMap{"count": names.Count, "breakable": breakable}).Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var text bytes.Buffer
	err = t.Execute(&text, p)
	return text.Bytes(), err
}

// breakable lets a long name wrap where it has an underscore or a capital.
func breakable(name string) template.HTML {
	return template.HTML(regexp.MustCompile(`_|[a-z][A-Z]`).ReplaceAllStringFunc(template.HTMLEscapeString(name),
		func(joint string) string {
			return joint[:1] + "<wbr>" + joint[1:]
		}))
}

func (p *page) describe(views map[string][]*dataset) {
	byName, windows := map[string]*dataset{}, 0
	for _, name := range view.Views() {
		for _, d := range views[name] {
			byName[d.Dataset] = d
		}
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		p.Datasets = append(p.Datasets, byName[name].section())
		for _, n := range byName[name].counts {
			windows += n
		}
	}
	p.Summary = fmt.Sprintf("%s of %s, in the %s %s.", names.Count(windows, "window"), names.Count(len(byName), "dataset"),
		names.And(slices.Sorted(maps.Keys(views))), []string{"view", "views"}[min(len(views)-1, 1)])
}

func (d *dataset) section() datasetSection {
	c := datasetSection{Name: d.Dataset, LeftOut: d.LeftOut, Recipe: asYAML(d.Recipe)}
	classes := classesOf(d)
	for _, name := range append(classes, "Windows", "Users") {
		c.Rows = append(c.Rows, []string{name})
	}
	for _, part := range view.Parts() {
		if d.users[part] == nil {
			continue
		}
		var column []int
		total := 0
		for _, class := range classes {
			n := d.counts[[2]string{part, class}]
			column, total = append(column, n), total+n
		}
		for i, n := range append(column, total, len(d.users[part])) {
			c.Rows[i] = append(c.Rows[i], names.Number(n))
		}
		c.Parts = append(c.Parts, part)
		c.Users = append(c.Users, [2]string{part, names.And(slices.SortedFunc(maps.Keys(d.users[part]), names.Compare))})
	}
	return c
}

// asYAML converts a recipe from the manifest's JSON, keeping its innermost lists and maps on one line. It returns "" for
// none.
func asYAML(recipe []byte) string {
	var root yaml.Node
	if yaml.Unmarshal(recipe, &root) != nil || root.Kind == 0 {
		return ""
	}
	var restyle func(n *yaml.Node)
	restyle = func(n *yaml.Node) {
		if slices.ContainsFunc(n.Content, func(child *yaml.Node) bool { return child.Content != nil }) || n.Kind == yaml.ScalarNode {
			n.Style = 0
		}
		for _, child := range n.Content {
			restyle(child)
		}
	}
	restyle(&root)
	var text bytes.Buffer
	encoder := yaml.NewEncoder(&text)
	encoder.SetIndent(2)
	_ = encoder.Encode(&root) // what was just read can be written
	return text.String()
}
