package draft

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"daghar/internal/names"
)

// A text is a recipe being written.
type text struct {
	strings.Builder
	doubts int
}

// line writes a line of YAML with the evidence for it.
func (t *text) line(yaml, evidence string, args ...any) {
	if evidence == "" {
		fmt.Fprintln(t, yaml)
		return
	}
	printable := func(r rune) rune {
		if !unicode.IsPrint(r) {
			return ' '
		}
		return r
	}
	fmt.Fprintf(t, "%-44s # %s\n", yaml, strings.Map(printable, fmt.Sprintf(evidence, args...)))
}

// doubt is line for what the files cannot tell.
func (t *text) doubt(yaml, evidence string, args ...any) {
	t.doubts++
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
