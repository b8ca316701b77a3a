package main

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

const noticesFile = "NOTICES.txt"

// listFormat makes `go list` print the library of each package that is not ours, the library's folder, and the package's.
const listFormat = "{{if .Standard}}The Go standard library\t{{.Root}}\t{{.Dir}}" +
	"{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Version}}\t{{.Module.Dir}}\t{{.Dir}}{{end}}"

// The FreeType License asks for this credit. Its library offers the GPL as another choice, which is not taken.
const freeType, freeTypeCredit = "github.com/golang/freetype ",
	"This software is based in part on the work of the FreeType Team, and uses it under the FreeType License.\n"

// noticePath matches a notice by its path in a library: by its name, by its folder, or as the README that licenses the Go fonts.
var noticePath = regexp.MustCompile(`(?i)(^|/)((un)?licen[cs]e|copying|copyright|notice|patents)(-\w+)?(\.txt|\.md)?$|` +
	`^(third_party_)?licenses/|/gofont/ttfs/README$`)

// notices gathers the licence texts of all that is linked into the program for a target.
func notices(system, processor string) ([]byte, error) {
	list, err := goFor(system, processor, "list", "-deps", "-f", listFormat, program).Output()
	if err != nil {
		return nil, err
	}
	roots, packages := map[string]string{}, map[string][]string{}
	for line := range strings.Lines(string(list)) {
		if fields := strings.Split(strings.TrimSpace(line), "\t"); len(fields) == 3 {
			roots[fields[0]], packages[fields[0]] = fields[1], append(packages[fields[0]], fields[2])
		}
	}
	text := bytes.NewBufferString("daghar contains the libraries below, each under its own licence.\n")
	for _, library := range slices.Sorted(maps.Keys(roots)) {
		fmt.Fprintf(text, "\n======== %s\n", library)
		files := noticesIn(roots[library], packages[library])
		if len(files) == 0 {
			return nil, fmt.Errorf("%s: holds no licence of %s; add the file to noticePath in tools/dist", roots[library], library)
		}
		if strings.HasPrefix(library, freeType) {
			text.WriteString(freeTypeCredit)
			files = slices.DeleteFunc(files, func(file string) bool { return file == "licenses/gpl.txt" })
		}
		for _, file := range files {
			content, err := os.ReadFile(filepath.Join(roots[library], file))
			if err != nil {
				return nil, err
			}
			if !utf8.Valid(content) {
				content, _ = charmap.ISO8859_1.NewDecoder().Bytes(content) // every byte has a meaning
			}
			fmt.Fprintf(text, "\n-------- %s\n\n%s\n", file, bytes.TrimRight(content, "\r\n"))
		}
	}
	return text.Bytes(), nil
}

// noticesIn lists the notices that lie with some packages or above them, by their paths under the library's root.
func noticesIn(root string, packages []string) (files []string) {
	folders := map[string]bool{}
	for _, dir := range packages {
		for ; len(dir) >= len(root); dir = filepath.Dir(dir) {
			for _, below := range []string{"", "licenses", "THIRD_PARTY_LICENSES", "ttfs"} {
				folders[filepath.Join(dir, below)] = true
			}
		}
	}
	for dir := range folders {
		entries, _ := os.ReadDir(dir) // most of these folders do not exist
		for _, entry := range entries {
			file := filepath.ToSlash(filepath.Join(dir, entry.Name())[len(root)+1:])
			if !entry.IsDir() && noticePath.MatchString(file) {
				files = append(files, file)
			}
		}
	}
	slices.Sort(files)
	return files
}
