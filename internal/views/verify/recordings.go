package verify

import (
	"context"
	"fmt"

	"daghar/internal/files/spill"
	"daghar/internal/views/view"
)

// A recordingCheck finds recordings that are in several parts. There may be as many recordings as windows, so a first
// reading only sorts their digests. If that finds suspects, a second reading says where they are.
type recordingCheck struct {
	hasher
	sorter   *spill.Sorter
	suspects map[digest]string // the file that holds each; nil in the first reading
	last     [4]string
	record   []byte
}

func (c *recordingCheck) add(row view.Row, path string) error {
	place := [4]string{row.User, row.Source, row.Serial, path}
	if place == c.last {
		return nil
	}
	c.last, c.record = place, appendTexts(c.record[:0], place[:3]...)
	recording := c.digest(c.record)
	if c.suspects == nil {
		c.record = append(c.record[:0], recording[:]...)
		file := c.digest([]byte(path))
		return c.sorter.Add(append(c.record, file[:]...))
	}
	if other, isSuspect := c.suspects[recording]; other != "" && other != path {
		return fmt.Errorf("the recording %s of user %q is also in %s; keep each recording in one part", row.Source, row.User, other)
	} else if isSuspect {
		c.suspects[recording] = path
	}
	return nil
}

// findSuspects ends the first reading. It gives nil if each recording is in one file.
func (c *recordingCheck) findSuspects(ctx context.Context) (suspects map[digest]string, err error) {
	var lastRecording, lastFile digest
	for err = c.sorter.Sort(ctx); err == nil; err = ctx.Err() {
		record, err := c.sorter.Next()
		if record == nil {
			return suspects, err
		}
		recording, file := digest(record), digest(record[len(digest{}):])
		if recording == lastRecording && file != lastFile {
			if suspects == nil {
				suspects = map[digest]string{}
			}
			suspects[recording] = ""
		}
		lastRecording, lastFile = recording, file
	}
	return nil, err
}
