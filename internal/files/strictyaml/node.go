// Package strictyaml reads YAML for people: every unknown key, wrong type and value out of range is reported with
// its line and a remedy, and all of them at once.
package strictyaml

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"unicode/utf8"

	"gopkg.in/yaml.v3"

	"daghar/internal/files/delimited"
)

// Limits on a document, far above what a recipe needs.
const (
	MaxSize  = 1 << 20 // bytes
	maxNodes = 100_000 // once aliases are expanded
	maxDepth = 32
)

// A Node is a scalar, a list or a map, with its aliases expanded.
type Node struct {
	kind   yaml.Kind
	text   string
	quoted bool
	null   bool
	keys   []*Node        // of a map
	places map[string]int // of the keys, by their text
	items  []*Node        // of a list, or the values of a map
	file   string
	line   int    // 0 where the file has no lines worth naming
	json   string // the JSON form of a scalar that has been read as a number or a Boolean
}

// Parse reads one document. Errors call it file.
func Parse(file string, text []byte) (*Node, error) {
	if len(text) > MaxSize {
		return nil, fmt.Errorf("%s: is larger than %d MiB; is this the right file?", file, MaxSize>>20)
	}
	var first, second yaml.Node
	decoder := yaml.NewDecoder(bytes.NewReader(delimited.ToUTF8(text)))
	err := decoder.Decode(&first)
	if errors.Is(err, io.EOF) {
		return nil, fmt.Errorf("%s:1: is empty; is this the right file?", file)
	}
	if err == nil {
		if err = decoder.Decode(&second); err == nil && second.Content[0].Tag != "!!null" {
			return nil, fmt.Errorf("%s:%d: a second document starts here; give each a file of its own", file, second.Line)
		}
	}
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(file, err)
	}
	e := expander{file: file}
	return e.expand(first.Content[0], 0)
}

func syntaxError(file string, err error) error {
	line, message := "1", err.Error()
	if m := regexp.MustCompile(`(?s)^yaml: (?:line (\d+): )?(.*)`).FindStringSubmatch(message); m != nil {
		if message = m[2]; m[1] != "" {
			line = m[1]
		}
	}
	return fmt.Errorf("%s:%s: not valid YAML: %s; on or just after this line, check the brackets and quotes, "+
		"and indent with spaces", file, line, message)
}

type expander struct {
	file  string
	nodes int
}

func (e *expander) expand(y *yaml.Node, depth int) (*Node, error) {
	if e.nodes++; e.nodes > maxNodes || depth > maxDepth {
		return nil, fmt.Errorf("%s:%d: with its aliases expanded, the file has more than %d values or %d levels; "+
			"write it out plainly", e.file, y.Line, maxNodes, maxDepth)
	}
	if y.Kind == yaml.AliasNode {
		return e.expand(y.Alias, depth+1)
	}
	n := &Node{
		kind: y.Kind, text: y.Value, quoted: y.Style&^(yaml.FlowStyle|yaml.TaggedStyle) != 0, null: y.Tag == "!!null",
		file: e.file, line: y.Line,
	}
	for i, child := range y.Content {
		c, err := e.expand(child, depth+1)
		switch {
		case err != nil:
			return nil, err
		case y.Kind != yaml.MappingNode || i%2 == 1:
			n.items = append(n.items, c)
		case c.kind != yaml.ScalarNode:
			return nil, fmt.Errorf("%s: a key must be plain text; put quotes around text with braces", c.place())
		case n.index(c.text) >= 0:
			return nil, fmt.Errorf("%s: %q is already given on line %d; remove one", c.place(), c.text,
				n.keys[n.index(c.text)].line)
		default:
			n.addKey(c)
		}
	}
	return n, nil
}

func (n *Node) place() string {
	if n.line == 0 {
		return n.file
	}
	return fmt.Sprintf("%s:%d", n.file, n.line)
}

func (n *Node) index(key string) int {
	if i, ok := n.places[key]; ok {
		return i
	}
	return -1
}

func (n *Node) addKey(key *Node) {
	if n.places == nil {
		n.places = map[string]int{}
	}
	n.places[key.text], n.keys = len(n.keys), append(n.keys, key)
}

// shallowCopy gives a node to which keys and items can be added.
func (n *Node) shallowCopy() *Node {
	c := *n
	c.keys, c.places, c.items = slices.Clone(n.keys), maps.Clone(n.places), slices.Clone(n.items)
	return &c
}

// clone copies the whole tree, because reading a value records its type in the node.
func (n *Node) clone() *Node {
	c := n.shallowCopy()
	for i, item := range c.items {
		c.items[i] = item.clone()
	}
	return c
}

// Over gives base with n laid over it. A key of n wins, but where both have a map, the maps merge one level deep.
func (n *Node) Over(base *Node) *Node { return n.over(base.clone(), 2) }

func (n *Node) over(base *Node, levels int) *Node {
	if levels == 0 || n.kind != yaml.MappingNode || base.kind != yaml.MappingNode {
		return n.clone()
	}
	base.file, base.line = n.file, n.line
	for i, key := range n.keys {
		if at := base.index(key.text); at >= 0 {
			base.keys[at], base.items[at] = key, n.items[i].over(base.items[at], levels-1)
		} else {
			base.addKey(key)
			base.items = append(base.items, n.items[i].clone())
		}
	}
	return base
}

// JSON writes a document that has been read, in its own order. Parse reads it back to the same meaning.
func (n *Node) JSON() []byte { return n.appendJSON(nil) }

func (n *Node) appendJSON(dst []byte) []byte {
	switch {
	case n.null:
		return append(dst, "null"...)
	case n.json != "":
		return append(dst, n.json...)
	case n.kind == yaml.ScalarNode:
		return appendString(dst, n.text)
	}
	brackets := "[]"
	if n.kind == yaml.MappingNode {
		brackets = "{}"
	}
	dst = append(dst, brackets[0])
	for i, item := range n.items {
		if i > 0 {
			dst = append(dst, ',')
		}
		if n.kind == yaml.MappingNode {
			dst = append(appendString(dst, n.keys[i].text), ':')
		}
		dst = item.appendJSON(dst)
	}
	return append(dst, brackets[1])
}

// appendString also escapes what JSON allows in a string, but YAML refuses or takes for the end of a line.
func appendString(dst []byte, s string) []byte {
	text, _ := json.Marshal(s) // encoding a string cannot fail
	for _, r := range string(text) {
		if r >= 0x7F && r <= 0x9F || r == 0xFFFE || r == 0xFFFF {
			dst = fmt.Appendf(dst, `\u%04x`, r)
		} else {
			dst = utf8.AppendRune(dst, r)
		}
	}
	return dst
}
