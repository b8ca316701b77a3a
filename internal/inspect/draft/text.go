package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"daghar/internal/ingest/measure"
	"daghar/internal/names"
)

// A text is a recipe being written.
type text struct {
	strings.Builder
	doubts []string // each marked line, on one line
}

// line writes a line of YAML with the evidence for it.
func (t *text) line(yaml, evidence string, args ...any) {
	if evidence == "" {
		fmt.Fprintln(t, yaml)
		return
	}
	fmt.Fprintf(t, "%-44s # %s\n", yaml, Printable(fmt.Sprintf(evidence, args...)))
}

// Printable gives a text with a space for each character that a terminal would not show as itself.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}, text)
}

// doubt is line for what the files cannot tell.
func (t *text) doubt(yaml, evidence string, args ...any) {
	t.doubts = append(t.doubts, Printable(fmt.Sprintf("%s (%s)", strings.Join(strings.Fields(yaml), " "),
		fmt.Sprintf(evidence, args...))))
	t.line(yaml, "CHECK: "+evidence, args...)
}

func (t *text) either(sure bool) func(yaml, evidence string, args ...any) {
	if sure {
		return t.line
	}
	return t.doubt
}

var plainScalar = regexp.MustCompile(`^[A-Za-z0-9/_]([A-Za-z0-9/_. -]*[A-Za-z0-9/_.])?$`)

func quoted(value string) string {
	if plainScalar.MatchString(value) {
		return value
	}
	return strconv.Quote(value)
}

// examples lists the first few different texts.
func examples(texts []string) string {
	const most = 4
	texts = slices.Compact(slices.SortedFunc(slices.Values(texts), names.Compare))
	if len(texts) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(texts[:most], ", "), len(texts)-most)
	}
	return names.And(texts)
}

// or writes the likeliest alternative to the line before, as a comment that is ready to use.
func (t *text) or(yaml string) {
	bare := strings.TrimLeft(yaml, " ")
	fmt.Fprintf(t, "%s# %s\n", yaml[:len(yaml)-len(bare)], bare)
}

func list(values []string) string {
	all := make([]string, len(values))
	for i, v := range values {
		all[i] = quoted(v)
	}
	return "[" + strings.Join(all, ", ") + "]"
}

func median(values []float64) float64 { return measure.Median(slices.Clone(values)) }
