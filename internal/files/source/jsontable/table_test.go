package jsontable

import (
	"encoding/csv"
	"io"
	"strings"
	"testing"
)

func convert(text string, isLines bool) (string, error) {
	t, err := Survey("f.json", func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }, isLines)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = t.Write(&out, strings.NewReader(text))
	return out.String(), err
}

// shapes gives JSON, and its table with bars for line ends.
func shapes() map[string]string {
	return map[string]string{
		``:   "",
		`[]`: "",
		"{\"t\":1773741600123456789,\"x\":1e-3}\r\n\n{\"x\":\"-2.5\",\"t\":2}": "t,x|1773741600123456789,1e-3|2,-2.5|",
		"\uFEFF[{\"t\":1,\"r\":{\"x\":2},\"acc\":[3,NaN]},{\"t\":null}]":       "t,r.x,acc.0,acc.1|1,2,3,|NaN,,,|",
		"{\n\"x\":1\n}\n{\n\"x\":2\n}":                                         "x|1|2|",
		"{\"x\":1,\"y\":2},\nboot\n{\"x\":3,\"y\"\n{\"x\":5}{\"x\":6}": "x,y|1,2|line 2 of the JSON is no whole record,|" +
			"line 3 of the JSON is no whole record,|5,|6,|",

		`{"a":{"b":[{"x":1},{"x":2}]},"sampleRate":20,"tags":["a,b"]}`: "# sampleRate: 20|# tags: a;b|x|1|2|",
		`{"t":[0,1],"acc":{"x":[2,3]},"gyro":[[4,5],[6,7]]}`:           "t,acc.x,gyro.0,gyro.1|0,2,4,5|1,3,6,7|",
		`[[1,2,3],[4,5,6]]`:                                                 "1,2,3|4,5,6|",
		`{"columns":["t","x"],"data":[[1,2]]}`:                              "# columns: t; x|t,x|1,2|",
		`[{"sensor":"A","x":"1"},{"sensor":"Note","text":"a \"b\",\nNaN"}]`: `sensor,x,text|A,1,|Note,,"a ""b"", NaN"|`,
		`{"acc":[{"t":1,"x":2},{"t":3,"x":4}],"gyro":[{"t":1,"x":5}]}`:      "array,t,x|acc,1,2|acc,3,4|gyro,1,5|",
		`{"acc":[[1,2]],"gyro":[[3,4]]}`:                                    "array,value.0,value.1|acc,1,2|gyro,3,4|",
		`[{"s":[{"x":1},{"x":2}],"label":"a"},{"s":[{"x":3}],"label":"b"}]`: "s.x,label|1,a|2,a|3,b|",
		`[{"n":7,"x":[1,2,3,4,5],"y":[1,1,1,1,1],"z":[2,2,2,2,2]}]`:         "n,x,y,z|7,1,1,2|7,2,1,2|7,3,1,2|7,4,1,2|7,5,1,2|",

		`{"payload":{"values":[[1,2],[3,4]],"interval_ms":62.5,` +
			`"sensors":[{"name":"accX","units":"m/s2"},{"name":"n","units":"N/A"}]}}`: "# payload.interval_ms: 62.5|" +
			"# payload.sensors.name: accX; n|# payload.sensors.units: m/s2; N/A|time (ms),accX (m/s2),n|0,1,2|62.5,3,4|",
	}
}

func TestShapes(t *testing.T) {
	for text, want := range shapes() {
		if got, err := convert(text, false); err != nil || strings.ReplaceAll(got, "\n", "|") != want {
			t.Errorf("%s:\n got %q and %v\nwant %q", text, got, err, want)
		}
	}
}

func TestFaultsNameTheirLine(t *testing.T) {
	for text, want := range map[string]string{
		"[\n{\"x\":1},\n{\"x\":oops}]": "f.json:3: is no JSON",
		"[\n{\"x\":1},\n{\"x\":Nope}]": "f.json:3: is no JSON",
		"[\n{\"x\":1},\n{\"x\"":        "f.json:3: the JSON ends too early",
		`{"name":"a"}`:                 "f.json:1: holds no array",
		strings.Repeat("[", 99):        "f.json:1: is nested more than",
	} {
		if _, err := convert(text, false); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestLongLinesAreSurveyedAtTheirTop(t *testing.T) {
	text := strings.Repeat(`{"t":1773741600,"x":2.5}`+"\n", 2*settled/24) + `{"t":3,"note":"end"}`
	top := strings.NewReader(text)
	if _, err := Survey("f", func() (io.ReadCloser, error) { return io.NopCloser(top), nil }, true); err != nil || top.Len() == 0 {
		t.Errorf("the survey left %d bytes: %v", top.Len(), err)
	}
	got, err := convert(text, true)
	if err != nil || !strings.HasPrefix(got, "t,x,other keys\n") || !strings.HasSuffix(got, "\n3,,\"note=\"\"end\"\"\"\n") {
		t.Errorf("got %.30q and %v", got, err)
	}
}

func TestStarts(t *testing.T) {
	for text, want := range map[string]bool{
		` {"a":[1,2`: true, "[1,2]\n[3,4]": true, "[12:00:01] boot": false, "[1] boot": false, "1,2": false, "{x}": false, "": false,
	} {
		if Starts([]byte(text)) != want {
			t.Errorf("Starts(%q) is not %v", text, want)
		}
	}
}

// FuzzJSON checks that no text crashes the conversion, and that all rows have one width.
func FuzzJSON(f *testing.F) {
	for text := range shapes() {
		f.Add(text, false)
	}
	f.Fuzz(func(t *testing.T, text string, isLines bool) {
		Starts([]byte(text))
		got, err := convert(text, isLines)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "f.json:") {
				t.Errorf("%v names no file", err)
			}
			return
		}
		rows := csv.NewReader(strings.NewReader(got))
		rows.Comment = '#'
		if _, err := rows.ReadAll(); err != nil && !strings.Contains(got, "no whole record") {
			t.Errorf("%q: %v", got, err)
		}
	})
}
