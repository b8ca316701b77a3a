package trained

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"

	"daghar/internal/names"
)

// A file is the magic, a prefix, the Model as JSON, the weights, and the SHA-256 of all these. Numbers are little-endian, and
// weights are 32-bit floats.

const (
	magic = "DAGHAR MODEL"
	// formatVersion rises when an older program would misread a file. It follows the magic in every version.
	formatVersion  = 1
	maxDescription = 1 << 20 // bytes
	maxWeights     = 1 << 27
)

type prefix struct {
	Version     uint32
	Description uint32 // bytes
	Weights     uint32 // how many
}

const copyAgain = "copy it again, or make it again with `daghar train`"

var errForeign = errors.New("is not a daghar model; name a file that `daghar train --save` wrote")

// Open reads a model file, and checks all of it.
func Open(path string) (*Model, error) {
	if info, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%s: no such file; make a model with `daghar train --save %[1]s`", path)
	} else if err == nil && info.IsDir() {
		return nil, fmt.Errorf("%s: %w", path, errForeign)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	m, err := read(file)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return m, nil
}

// read allocates in proportion to the bytes that are there, whatever the prefix claims.
func read(r io.Reader) (*Model, error) {
	var p prefix
	size := len(magic) + binary.Size(p)
	head, err := io.ReadAll(io.LimitReader(r, int64(size)))
	switch {
	case err != nil:
		return nil, err
	case len(head) == 0:
		return nil, errors.New("is empty; " + copyAgain)
	case !bytes.HasPrefix([]byte(magic), head[:min(len(head), len(magic))]):
		return nil, errForeign
	case len(head) < size:
		return nil, errors.New("is cut short; " + copyAgain)
	}
	_, _ = binary.Decode(head[len(magic):], binary.LittleEndian, &p) // its size was checked
	altered := errors.New("has been altered or damaged since it was saved; " + copyAgain)
	if p.Version > formatVersion {
		return nil, fmt.Errorf("has format version %d, and this daghar knows up to %d; get a newer one", p.Version, formatVersion)
	} else if p.Version < 1 || p.Description > maxDescription || p.Weights > maxWeights {
		return nil, altered
	}
	content := int(p.Description) + 4*int(p.Weights)
	rest, err := io.ReadAll(io.LimitReader(r, int64(content+sha256.Size+1)))
	if err != nil {
		return nil, err
	} else if len(rest) < content+sha256.Size {
		return nil, fmt.Errorf("is cut short, at %s of %s; %s", names.Number(size+len(rest)),
			names.Count(size+content+sha256.Size, "byte"), copyAgain)
	}
	if sum := sha256.Sum256(append(head, rest[:content]...)); !bytes.Equal(sum[:], rest[content:]) {
		return nil, altered
	}
	m, err := decode(rest[:p.Description], rest[p.Description:content])
	if err != nil {
		return nil, fmt.Errorf("holds no model that this daghar can use (%w); get a newer one, or run `daghar train` again", err)
	}
	return m, nil
}

func decode(description, weights []byte) (*Model, error) {
	m := &Model{weights: make([]float32, len(weights)/4)}
	if err := json.Unmarshal(description, m); err != nil {
		return nil, err
	}
	for i := range m.weights {
		m.weights[i] = math.Float32frombits(binary.LittleEndian.Uint32(weights[4*i:]))
	}
	_, err := m.Classifier(nil)
	return m, err
}

func (m *Model) encode() ([]byte, error) {
	description, err := json.MarshalIndent(m, "", "  ")
	var weights []byte
	for _, w := range m.weights {
		weights = binary.LittleEndian.AppendUint32(weights, math.Float32bits(w))
	}
	return seal(description, weights), err
}

// seal puts the magic and the prefix before the content, and the checksum after it.
func seal(description, weights []byte) []byte {
	p := prefix{formatVersion, uint32(len(description)), uint32(len(weights) / 4)}
	file, _ := binary.Append([]byte(magic), binary.LittleEndian, p) // a prefix has a fixed size
	file = append(append(file, description...), weights[:4*p.Weights]...)
	sum := sha256.Sum256(file)
	return append(file, sum[:]...)
}
