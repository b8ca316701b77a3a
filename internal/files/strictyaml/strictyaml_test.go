package strictyaml

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

type settings struct {
	name, method string
	order        int64
	rate         float64
	always       bool
	tags, labels string // joined by spaces
}

// readSettings reads a document that has a value of every kind.
func readSettings(n *Node) (s settings, err error) {
	err = n.Read(func(root Value) {
		m := root.Map("name", "filter", "tags", "labels")
		filter := m.Get("filter").Map("method", "order", "rate", "always")
		s = settings{
			name: m.Need("name", "Mine").Text(""), method: filter.Get("method").OneOf("spline", "spline", "polyphase"),
			order: filter.Get("order").Int(3, 1, 8), rate: filter.Get("rate").Float(20, 0.5, 100), always: filter.Get("always").Bool(),
		}
		for _, item := range m.Get("tags").List("a list of tags") {
			s.tags += item.Text("") + " "
		}
		for _, e := range m.Get("labels").Entries("a map of labels") {
			s.labels += e.Key.Text("") + "=" + e.Value.Text("") + " "
		}
	})
	return s, err
}

func parsed(t *testing.T, file, text string) *Node {
	t.Helper()
	n, err := Parse(file, []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return n
}

const document = `name: 007
filter: {method: PolyPhase, order: 08, rate: 1e1, always: TRUE}
tags: [&first a, null, *first]
labels: {2: sit, 1: "stair up"}
`

func TestValuesAndFallbacks(t *testing.T) {
	for text, want := range map[string]settings{
		document:                      {"007", "polyphase", 8, 10, true, "a null a ", "2=sit 1=stair up "},
		"name: x\nfilter:\n---\n":     {name: "x", method: "spline", order: 3, rate: 20},
		"\uFEFFname: Zoë\r\n":         {name: "Zoë", method: "spline", order: 3, rate: 20},
		"name: Zo\xEB # Windows-1252": {name: "Zoë", method: "spline", order: 3, rate: 20},
	} {
		if got, err := readSettings(parsed(t, "f", text)); err != nil || got != want {
			t.Errorf("%q: got %+v and %v, want %+v", text, got, err, want)
		}
	}
}

func TestJSONHasTheTypesThatWereRead(t *testing.T) {
	const want = `{"name":"007","filter":{"method":"PolyPhase","order":8,"rate":10,"always":true},` +
		`"tags":["a","null","a"],"labels":{"2":"sit","1":"stair up"}}`
	n := parsed(t, "f", document)
	if _, err := readSettings(n); err != nil || string(n.JSON()) != want {
		t.Errorf("got %s and %v", n.JSON(), err)
	}
}

func TestFaultsOfValuesNameTheLineAndTheRemedy(t *testing.T) {
	for text, want := range map[string]string{
		"tags: []":                           "f:1: \"name\" is missing; add it, as in `name: Mine`",
		"namz: x":                            `f:1: unknown key "namz"; did you mean "name"?`,
		"name: {user}":                       "f:1: name: found a map; give text, in quotes if it starts with a brace or a star",
		"name: x\nfilter: 3":                 `f:2: filter: found "3"; give a map with method, order, rate and always`,
		"name: x\nfilter: {order: 9}":        `f:2: filter.order: found "9"; give a whole number from 1 to 8`,
		"name: x\nfilter: {order: '2'}":      `f:2: filter.order: found the quoted text "2"; give a whole number from 1 to 8`,
		"name: x\nfilter:\n  rate: NaN":      `f:3: filter.rate: found "NaN"; give a number from 0.5 to 100`,
		"name: x\nfilter: {method: splines}": `f:2: filter.method: unknown value "splines"; did you mean "spline"?`,
		"name: x\ntags:\nlabels: [a]": "f:2: tags: found nothing; give a list of tags\n" +
			"f:3: labels: found a list; give a map of labels",
	} {
		if _, err := readSettings(parsed(t, "f", text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestOnlyTenFaultsAreShown(t *testing.T) {
	_, err := readSettings(parsed(t, "f", "name: x\ntags: ["+strings.Repeat("[], ", 13)+"]"))
	if lines := strings.Split(fmt.Sprint(err), "\n"); len(lines) != 11 || lines[10] != "and 3 more" {
		t.Errorf("got %v", err)
	}
}

func TestQuietRecordsNoFault(t *testing.T) {
	var got int64
	if err := parsed(t, "f", "a: x").Read(func(root Value) { got = root.Get("a").Quiet().Int(5, 0, 9) }); err != nil || got != 5 {
		t.Errorf("got %d and %v", got, err)
	}
}

func TestWhatParseRefuses(t *testing.T) {
	aliases := "a0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := range 5 {
		aliases += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i+1, strings.Repeat(fmt.Sprintf("*a%d, ", i), 10))
	}
	for text, want := range map[string]string{
		"# nothing":                    "f:1: is empty",
		"a: 1\n\tb: 2":                 "f:2: not valid YAML",
		"a: 1\n---\nb: 2":              "f:2: a second document",
		"a: 1\nb: 2\na: 3":             `f:3: "a" is already given on line 1`,
		"{a}: 1":                       "f:1: a key must be plain text",
		"&a [*a]":                      "32 levels",
		aliases:                        "more than 100000 values",
		strings.Repeat("#", MaxSize+1): "larger than 1 MiB",
	} {
		if _, err := Parse("f", []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q: got %v, want %s", text, err, want)
		}
	}
}

func TestOverMergesMapsOneLevelDeep(t *testing.T) {
	base := parsed(t, "base", "a: {b: {c: x, d: x}, e: x}\nlist: [x, x]\nkept: x")
	before := base.JSON()
	merged := parsed(t, "top", "added: y\nlist: [y]\na: {b: {c: y}}").Over(base)
	if got := string(merged.JSON()); got != `{"a":{"b":{"c":"y"},"e":"x"},"list":["y"],"kept":"x","added":"y"}` {
		t.Errorf("got %s", got)
	}
	if !slices.Equal(base.JSON(), before) {
		t.Errorf("the base has become %s", base.JSON())
	}
	var places string
	err := merged.Read(func(root Value) { places = root.Get("kept").Place() + " " + root.Get("list").Place() })
	if err != nil || places != "base:3 top:2" {
		t.Errorf("each value must keep its own file and line; got %q and %v", places, err)
	}
}

// FuzzParse checks that every error names the file, and that a document means the same when it is read back from JSON.
func FuzzParse(f *testing.F) {
	for _, seed := range []string{document, "name: x\nfilter:\n---\n", "&a [*a]", "name: |\n  two\n  lines", "a: 1\na: 2"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		var want settings
		n, err := Parse("f", text)
		if err == nil {
			want, err = readSettings(n)
		}
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f:") {
				t.Errorf("the error names no file: %v", err)
			}
			return
		}
		if got, err := readSettings(parsed(t, "json", string(n.JSON()))); err != nil || got != want {
			t.Errorf("%s: got %+v and %v, want %+v", n.JSON(), got, err, want)
		}
	})
}
