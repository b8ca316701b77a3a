package trained

import (
	"bytes"
	"context"
	"fmt"

	"daghar/internal/files/disk"
)

// Target describes the file that a model is to be saved in.
func Target(path string) disk.Target {
	starts := func(top []byte) bool { return bytes.HasPrefix(top, []byte(magic)) }
	return disk.Target{Path: path, Flag: "--save", Kind: disk.Kind{Name: "a daghar model", Starts: starts}}
}

// Save writes the model, or leaves the output as it was. It writes only what Open would accept.
func (m *Model) Save(ctx context.Context, output *disk.Output) error {
	content, err := m.encode()
	if err == nil {
		_, err = read(bytes.NewReader(content))
	}
	if err != nil {
		return fmt.Errorf("%s is not written, since it %w", output, err)
	}
	return output.WriteBytes(ctx, content)
}
