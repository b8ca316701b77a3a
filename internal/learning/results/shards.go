package results

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"daghar/internal/files/disk"
	"daghar/internal/run/work"
)

// Shards cannot share a results file, so each writes its own in a folder beside it. The next unsharded run merges them.

func shardsFolder(path string) string { return path + ".shards" }

// ShardFile gives the file in which a shard keeps the rows that are meant for the file at a path.
func ShardFile(path string, shard work.Shard) string {
	return filepath.Join(shardsFolder(path), shard.FileName()+".csv")
}

func shardFiles(path string) (files []string) {
	entries, _ := os.ReadDir(shardsFolder(path)) // without the folder there are none
	for _, entry := range entries {
		if name := entry.Name(); strings.HasSuffix(name, ".csv") && name[0] != '.' {
			files = append(files, filepath.Join(shardsFolder(path), name))
		}
	}
	return files
}

// ReadWithShards reads the rows of a file, which need not exist, and of its shards.
func ReadWithShards(target disk.Target) ([]Row, error) {
	known, err := readTarget(target)
	if err != nil {
		return nil, err
	}
	for _, file := range shardFiles(target.Path) {
		rows, err := Read(file)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, err
		}
		known = append(known, rows...)
	}
	return known, nil
}

// MergeShards moves the rows of the file's shards into it. It fails if one of them is still running.
func (f *File) MergeShards() error {
	if f.path == "" {
		return nil
	}
	for _, path := range shardFiles(f.path) {
		shard, err := Open(path)
		if err != nil {
			return err
		}
		for i := 0; i < len(shard.Rows) && err == nil; i++ {
			_, err = f.Add(shard.Rows[i])
		}
		if err = cmp.Or(err, f.rewrite()); err == nil { // the rewrite syncs the rows before their source is removed
			err = os.Remove(path)
		}
		shard.output.Close()
		if err != nil {
			return err
		}
	}
	_ = os.Remove(shardsFolder(f.path)) // if it is there and empty
	return nil
}
