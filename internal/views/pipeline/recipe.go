// Package pipeline reads recipes and runs them: from a raw dataset, through the steps of each view, to windows that are
// relabelled, split by user and balanced. Package pipelines is its public face.
package pipeline

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"daghar/configs"
	"daghar/internal/datasets/catalog"
	"daghar/internal/files/source"
	"daghar/internal/files/strictyaml"
	"daghar/internal/ingest"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/layout"
	"daghar/internal/names"
)

// The views that a recipe can declare.
const (
	Baseline     = "baseline"
	Standardized = "standardized"
)

// Oriented is the standardized view with each window turned so that x points forward, y to the left and z up. A recipe does
// not declare it.
const Oriented = "oriented"

const recipeVersion = 1

// A Recipe declares how one raw dataset becomes views. It has been checked whole, and never changes. Its fields are the typed
// form of its document, which is kept so that it can be stored, merged and compared key by key.
type Recipe struct {
	document  *strictyaml.Node
	name      string
	path      string // of the raw data, under the data folder
	reader    ingest.Options
	chunkRows int
	views     []view
	oriented  *view // nil if there is no standardized view
	join      *join // nil if recordings stay apart
	slice     slicing
	labels    labels
	split     split
	balance   balance
	clock     bool // the views have a column with the date and time of each window
}

// Builtin gives the built-in recipe of a dataset under a profile, such as "default" or "published".
func Builtin(profile, dataset string) (*Recipe, error) {
	file, text, err := catalog.Recipe(profile, dataset)
	if err != nil {
		return nil, err
	}
	return Parse(file, text)
}

// Load reads a recipe from a file.
func Load(file string) (*Recipe, error) {
	f, err := os.Open(file)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; `daghar recipe DATASET` prints a recipe to start from", file)
	} else if err != nil {
		return nil, err
	}
	defer f.Close()
	text, err := io.ReadAll(io.LimitReader(f, strictyaml.MaxSize+1))
	if err != nil {
		return nil, err
	}
	return Parse(file, text)
}

// Parse reads a recipe from YAML. The error lists its faults, each with the file's name and the line.
func Parse(file string, text []byte) (*Recipe, error) {
	document, err := strictyaml.Parse(file, text)
	if err == nil {
		document, err = extended(document)
	}
	if err != nil {
		return nil, err
	}
	return fromDocument(document)
}

// extended lays a document over the one that it extends, if any.
func extended(document *strictyaml.Node) (*strictyaml.Node, error) {
	var name string
	if err := document.Read(func(root strictyaml.Value) { name = root.Get("extends").OneOf("", "standard") }); name == "" {
		return document, err
	}
	text, err := configs.Files.ReadFile(name + ".yaml")
	if err != nil {
		return nil, err
	}
	base, err := strictyaml.Parse("configs/"+name+".yaml", text)
	if err != nil {
		return nil, err
	}
	return document.Over(base), nil
}

func fromDocument(document *strictyaml.Node) (*Recipe, error) {
	r := &Recipe{document: document}
	if err := document.Read(r.read); err != nil {
		return nil, err
	}
	return r, nil
}

func (r *Recipe) read(root strictyaml.Value) {
	if version := root.Get("version"); version.Int(recipeVersion, 1, 1<<30) > recipeVersion {
		version.Faultf("this daghar reads recipes up to version %d; get a newer one", recipeVersion)
		return
	}
	top := root.Map("version", "name", "extends", "reader", "channels", "views", "up", "join", "slice", "classes",
		"relabel", "split", "balance", "clock")
	top.Need("version", "1")
	r.name = readName(top.Need("name", "MyStudy"))
	r.readReader(top.Need("reader", "{name: uci, path: UCI}"))
	format, _ := formats.Find(r.reader.Options) // readReader has reported its fault
	template := view{rate: r.Rate(), channels: readChannels(top.Get("channels"))}
	r.views, r.oriented = readViews(top, template, orientation{up: readUp(top.Get("up")), reversed: format.IsReversed()})
	r.join = readJoin(top.Get("join"))
	r.slice = readSlicing(top.Need("slice", "{seconds: 3, overlap: 0}"), r.views)
	r.labels = readLabels(top.Need("relabel", "keep"), top.Get("classes"))
	if spec := r.reader.Layout; spec != nil {
		spec.Spellings = r.labels.spellings
		spec.Temperature = slices.Contains(template.channels.wanted, layout.Temperature)
	}
	r.split = readSplit(top.Need("split", "{by: user, train: 70, validation: 20, test: 10, seed: 42}"))
	r.balance = readBalance(top.Need("balance", "class"))
	r.clock = top.Get("clock").Bool()
	if r.clock && r.join != nil {
		top.Get("clock").Faultf("windows of joined recordings have no one time; remove `clock` or `join`")
	}
}

// readName accepts what is a plain folder's name on every system.
func readName(v strictyaml.Value) string {
	name := v.Text("unnamed")
	isOdd := func(r rune) bool { return !unicode.In(r, unicode.L, unicode.N) && !strings.ContainsRune("_+-", r) }
	if strings.ContainsFunc(name, isOdd) || strings.IndexAny(name, "_+-") == 0 || utf8.RuneCountInString(name) > 60 {
		v.Faultf("%.80q cannot name a dataset's folder; use up to 60 letters, digits, _, + and -", name)
	}
	return name
}

func (r *Recipe) readReader(v strictyaml.Value) {
	if !v.Present() {
		return
	}
	m, name, spec := formats.ReadKeys(v)
	r.reader, r.path = ingest.Options{Options: formats.Options{Format: name, Layout: spec}}, m.Get("path").Text("")
	if r.chunkRows = layout.DefaultBlock; spec == nil {
		r.reader.Position, r.reader.Published = m.Get("position").Text(""), m.Get("published").Bool()
	} else if r.chunkRows = spec.Block; r.path == "" {
		r.path = cmp.Or(spec.Descend(), ".")
	}
	r.path = cmp.Or(r.path, r.name)
	if _, err := formats.Find(r.reader.Options); err != nil && name != "" {
		v.Faultf("%v", err)
	}
}

// Name is the name of the dataset, and of its folder in each view.
func (r *Recipe) Name() string { return r.name }

// Path gives the place of the recipe's raw data, given the data folder.
func (r *Recipe) Path(data string) string {
	if filepath.IsAbs(r.path) {
		data = ""
	}
	for _, form := range names.Forms(filepath.FromSlash(r.path)) {
		path := filepath.Join(data, form)
		if _, err := os.Stat(path); err == nil {
			return path
		} else if source.Present(path + ".zip") {
			return path + ".zip"
		}
	}
	return filepath.Join(data, filepath.FromSlash(r.path))
}

// Rate is the number of samples a second that the reader is meant to give, or 0 if only the files can tell.
func (r *Recipe) Rate() float64 { return r.reader.NominalRate() }

// Layout describes the files of a reader that is not that of a public dataset, and is nil for any other. It must not be changed.
func (r *Recipe) Layout() *layout.Spec { return r.reader.Layout }

// Steps gives those of a view, and reports whether the recipe has that view.
func (r *Recipe) Steps(view string) (steps []Step, found bool) {
	if view == Oriented {
		view = Standardized
	}
	i := slices.Index(r.Views(), view)
	if i < 0 {
		return nil, false
	}
	return slices.Clone(r.views[i].steps), true
}

// SplitsByRecording reports whether the recipe deals recordings into the parts, so that a user may be in several.
func (r *Recipe) SplitsByRecording() bool { return r.split.byRecording }

// HasClock reports whether the views have a column with the date and time of each window.
func (r *Recipe) HasClock() bool { return r.clock }

// Views lists the views that the recipe declares, the baseline first.
func (r *Recipe) Views() []string { return viewNames(r.views) }

// Classes lists the names of the classes that the recipe relabels to. It is nil if it keeps the source's own.
func (r *Recipe) Classes() (classes []string) {
	used := map[int]bool{}
	for _, l := range r.labels.rules {
		used[l.class] = true
	}
	for code, name := range r.labels.classes() {
		if used[code] {
			classes = append(classes, name)
		}
	}
	return classes
}

// HasStandardClasses reports whether the windows get DAGHAR's standard activity codes.
func (r *Recipe) HasStandardClasses() bool { return !r.labels.keep && r.labels.own == nil }

// MarshalJSON writes the recipe with all changes made. Parse reads it back.
func (r *Recipe) MarshalJSON() ([]byte, error) {
	if err := r.check(); err != nil {
		return nil, err
	}
	return r.document.JSON(), nil
}

func (r *Recipe) check() error {
	if r == nil || r.document == nil {
		return errors.New("the recipe is empty; get one from Builtin, Load or Parse")
	}
	return nil
}

// required is the error of an argument that must not be nil, unless it is given.
func required(given bool, name string) error {
	if !given {
		return fmt.Errorf("%s is nil; give one", name)
	}
	return nil
}
