//go:build unix

package main

import (
	"archive/zip"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"daghar/internal/files/archive"
	"daghar/internal/files/source"
)

// builds measures both views of the public datasets, beside a lower bound and the peer.
func builds(o options, scratch string) (plan, error) {
	p := plan{rounds: o.rounds}
	if o.data == "" {
		o.data = filepath.Join(scratch, "data")
		sample := command(o.program, "sample", o.data, "--scale", "12", "KuHar", "MotionSense", "RealWorld", "UCI", "WISDM")
		if err := runAll(sample); err != nil {
			return p, err
		}
	}
	out, views, zipped := filepath.Join(scratch, "out"), filepath.Join(scratch, "views"), filepath.Join(scratch, "zipped")
	raw := []string{"--data", o.data}
	if err := errors.Join(runAll(o.build(raw, views)), zipDatasets(o.data, zipped)); err != nil {
		return p, err
	}
	standard := p.add("default", out, o.build(raw, out))
	p.add("nothing to do", "", o.build(raw, out))
	p.add("default, one worker", out, o.build(raw, out, "--jobs", "1"))
	p.add("default, zipped", out, o.build([]string{"--data", zipped}, out))
	published := p.add("published", out, o.build(raw, out, "--profile", "published"))
	bound := p.add("only reading and copying", out, func() (float64, error) { return 0, readAndCopy(o.data, views, out) })
	p.compare("default against only reading and copying", standard, bound, seconds)
	if o.peer != "" {
		peer := p.add("peer", out, peerCommand(o.peer, o.data, out))
		p.compare("the peer against default", peer, standard, seconds)
		p.compare("the peer against published", peer, published, seconds)
	}
	return p, nil
}

func (o options) build(input []string, out string, flags ...string) runFunc {
	return command(slices.Concat([]string{o.program, "build", "--out", out}, input, flags)...)
}

// zipDatasets packs each folder under data into a zip in a folder of that name, as a download would be.
func zipDatasets(data, zipped string) error {
	entries, err := os.ReadDir(data)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		from, to := filepath.Join(data, entry.Name()), filepath.Join(zipped, entry.Name())
		if info, err := os.Stat(from); err != nil || !info.IsDir() {
			continue
		}
		err := writeFile(filepath.Join(to, "download.zip"), func(w io.Writer) error {
			packed := zip.NewWriter(w)
			return errors.Join(packed.AddFS(os.DirFS(from)), packed.Close())
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// readAndCopy reads every raw file and copies finished views, on one processor.
func readAndCopy(data, views, out string) error {
	err := source.Walk(data, func(name string, info fs.FileInfo) error {
		if info.IsDir() {
			return nil
		}
		return archive.File("", filepath.Join(data, name)).Write(io.Discard)
	})
	if err == nil {
		err = os.CopyFS(out, os.DirFS(views))
	}
	return err
}
