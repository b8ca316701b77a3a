package work

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// MaxShards is the largest number of shards that work can be divided into.
const MaxShards = 100_000

// A Shard is one of several shares of some work, counted from 1. The zero value is all of it.
type Shard struct{ Number, Of int }

func (s Shard) String() string {
	if s.Of == 0 {
		return ""
	}
	return fmt.Sprintf("%d/%d", s.Number, s.Of)
}

// Set parses "I/N". With String and Type, it lets a Shard be the value of a flag.
func (s *Shard) Set(text string) error {
	number, of, _ := strings.Cut(text, "/")
	s.Number, _ = strconv.Atoi(number) // on an error it is 0, which is out of range
	if s.Of, _ = strconv.Atoi(of); s.Number < 1 || s.Number > s.Of || s.Of > MaxShards {
		return errors.New("give I/N, with I from 1 to N, such as 2/8")
	}
	return nil
}

// Type names the value of a flag.
func (*Shard) Type() string { return "I/N" }

// FileName gives the shard as a part of a file's name.
func (s Shard) FileName() string { return fmt.Sprintf("%d-of-%d", s.Number, s.Of) }
