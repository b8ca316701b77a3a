package main

// Programs that were written against a release must still compile, and every exported name is a further promise. So the
// public packages must export exactly what the last release did, which includes all that the first did.

import (
	"fmt"
	"go/importer"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestThePublicPackagesExportExactlyTheReleasedNames(t *testing.T) {
	released := strings.Split(strings.TrimSpace(readFile(t, secondRelease, "api.txt")), "\n")
	current := describeAPI(importPackages(t, "daghar/readers", "daghar/pipelines", "daghar/configs"))
	for _, line := range released {
		if !slices.Contains(current, line) {
			t.Errorf("was released, and is gone or has changed: %s", line)
		}
	}
	for _, line := range current {
		if !slices.Contains(released, line) {
			t.Errorf("is exported, and was not released: %s", line)
		}
	}
}

// importPackages reads the types of packages as the compiler gives them to another module.
func importPackages(t *testing.T, paths ...string) (packages []*types.Package) {
	t.Helper()
	args := append([]string{"list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}"}, paths...)
	list := exec.CommandContext(t.Context(), "go", args...)
	list.Stderr = t.Output()
	listing, err := list.Output()
	check(t, err)
	files := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		files[path] = file
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(files[path]) }
	compiled := importer.ForCompiler(token.NewFileSet(), "gc", open)
	for _, path := range paths {
		p, err := compiled.Import(path)
		check(t, err)
		packages = append(packages, p)
	}
	return packages
}

// publicNames holds the name by which another module spells each type. It is the same whether a public package declares
// the type or is an alias of an internal one.
type publicNames map[types.Type]string

// describeAPI returns a sorted line for each exported constant, variable, function, type, field and method.
func describeAPI(packages []*types.Package) (lines []string) {
	var objects []types.Object
	for _, p := range packages {
		for _, name := range p.Scope().Names() {
			if token.IsExported(name) {
				objects = append(objects, p.Scope().Lookup(name))
			}
		}
	}
	names := publicNames{}
	for _, o := range slices.Backward(objects) { // of two names for one type, the first stays
		_, isType := o.(*types.TypeName)
		if isType {
			names[types.Unalias(o.Type())] = qualifiedName(o)
		}
	}
	for _, o := range objects {
		switch o := o.(type) {
		case *types.Const:
			lines = append(lines, names.line(qualifiedName(o), "const", o.Type())+" = "+o.Val().ExactString())
		case *types.Var:
			lines = append(lines, names.line(qualifiedName(o), "var", o.Type()))
		case *types.Func:
			lines = append(lines, names.line(qualifiedName(o), "function", o.Type()))
		case *types.TypeName:
			lines = append(lines, names.describeType(qualifiedName(o), types.Unalias(o.Type()))...)
		}
	}
	slices.Sort(lines)
	return lines
}

func qualifiedName(o types.Object) string { return o.Pkg().Name() + "." + o.Name() }

// describeType returns a line for a type, and one for each of its exported fields and methods, promoted ones included.
func (names publicNames) describeType(name string, t types.Type) []string {
	if names[t] != name {
		return []string{names.line(name, "same as", t)}
	}
	kind := "type"
	if types.Comparable(t) {
		kind = "comparable type"
	}
	lines := []string{names.line(name, kind, t.Underlying())}
	for _, candidate := range slices.Compact(slices.Sorted(slices.Values(fieldNames(t)))) {
		member, _, _ := types.LookupFieldOrMethod(t, true, nil, candidate)
		field, isField := member.(*types.Var)
		if isField {
			lines = append(lines, names.line(name+"."+candidate, "field", field.Type()))
		}
	}
	ofValue, all := types.NewMethodSet(t), types.NewMethodSet(types.NewPointer(t))
	if types.IsInterface(t) {
		all = ofValue
	}
	for method := range all.Methods() {
		kind := "method"
		if ofValue.Lookup(method.Obj().Pkg(), method.Obj().Name()) == nil {
			kind = "pointer method"
		}
		if method.Obj().Exported() {
			lines = append(lines, names.line(name+"."+method.Obj().Name(), kind, method.Type()))
		}
	}
	return lines
}

// fieldNames lists the exported fields of a struct, or of a pointer to one, and those of the structs that it embeds.
func fieldNames(t types.Type) (names []string) {
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		return fieldNames(t.Elem())
	case *types.Struct:
		for field := range t.Fields() {
			if field.Exported() {
				names = append(names, field.Name())
			}
			if field.Embedded() {
				names = append(names, fieldNames(field.Type())...)
			}
		}
	}
	return names
}

func (names publicNames) line(name, kind string, t types.Type) string {
	return name + ": " + kind + " " + names.spell(t)
}

// spell writes a type as another module would, without the names of parameters and the fields of a struct.
func (names publicNames) spell(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		return names.spellNamed(t)
	case *types.Pointer:
		return "*" + names.spell(t.Elem())
	case *types.Slice:
		return "[]" + names.spell(t.Elem())
	case *types.Array:
		return fmt.Sprintf("[%d]%s", t.Len(), names.spell(t.Elem()))
	case *types.Map:
		return "map[" + names.spell(t.Key()) + "]" + names.spell(t.Elem())
	case *types.Struct:
		return "struct"
	case *types.Signature:
		parameters, results := names.spellTuple(t.Params(), t.Variadic()), names.spellTuple(t.Results(), false)
		return strings.TrimSuffix("func"+parameters+" "+results, " ()")
	default:
		return t.String()
	}
}

func (names publicNames) spellNamed(t *types.Named) string {
	if names[t] != "" {
		return names[t]
	}
	var arguments []string
	for argument := range t.TypeArgs().Types() {
		arguments = append(arguments, names.spell(argument))
	}
	if arguments == nil {
		return t.String()
	}
	return qualifiedName(t.Obj()) + "[" + strings.Join(arguments, ", ") + "]"
}

func (names publicNames) spellTuple(tuple *types.Tuple, isVariadic bool) string {
	var spellings []string
	for v := range tuple.Variables() {
		spellings = append(spellings, names.spell(v.Type()))
	}
	if isVariadic {
		last := &spellings[len(spellings)-1]
		*last = "..." + strings.TrimPrefix(*last, "[]")
	}
	return "(" + strings.Join(spellings, ", ") + ")"
}
