package strictyaml

import (
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// This file lets a program make a document, and compare two, without writing any YAML.

// A Field is a key of a map with its value. A nil value leaves the key out.
type Field struct {
	Key   string
	Value *Node
}

// NewText makes a scalar that is text, whatever it spells.
func NewText(text string) *Node { return &Node{kind: yaml.ScalarNode, text: text, quoted: true} }

// NewNumber makes a scalar that is a number.
func NewNumber(x float64) *Node { return &Node{kind: yaml.ScalarNode, text: formatNumber(x)} }

// NewList makes a list.
func NewList(items ...*Node) *Node { return &Node{kind: yaml.SequenceNode, items: items} }

// NewMap makes a map. It returns nil if no field has a value.
func NewMap(fields ...Field) *Node {
	n := &Node{kind: yaml.MappingNode}
	for _, f := range fields {
		if f.Value != nil {
			n.addKey(NewText(f.Key))
			n.items = append(n.items, f.Value)
		}
	}
	if n.items == nil {
		return nil
	}
	return n
}

// Named gives all of a document that was made the name by which errors call it.
func (n *Node) Named(file string) *Node {
	n.file = file
	for _, child := range slices.Concat(n.keys, n.items) {
		child.Named(file)
	}
	return n
}

// Leaves gives the JSON of each value that is no map, by its keys joined with dots, as in split.seed.
func (n *Node) Leaves() map[string]string {
	leaves := map[string]string{}
	var visit func(n *Node, path string)
	visit = func(n *Node, path string) {
		if n.keys == nil {
			leaves[strings.TrimPrefix(path, ".")] = string(n.JSON())
		}
		for i, key := range n.keys {
			visit(n.items[i], path+"."+key.text)
		}
	}
	visit(n, "")
	return leaves
}
