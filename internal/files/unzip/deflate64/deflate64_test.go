package deflate64

import (
	"bytes"
	"compress/flate"
	"io"
	"math/rand/v2"
	"testing"
	"testing/iotest"
)

// A writer spells a stream bit by bit.
type writer struct {
	packed []byte
	count  int
}

func (w *writer) number(value, size int) {
	for i := range size {
		if w.count%8 == 0 {
			w.packed = append(w.packed, 0)
		}
		w.packed[w.count/8] |= byte(value>>i&1) << (w.count % 8)
		w.count++
	}
}

func (w *writer) word(value, size int) {
	for i := range size {
		w.number(value>>(size-1-i), 1)
	}
}

// longMatches gives a stored block of noise, and then a fixed block with the matches that Deflate cannot spell.
func longMatches(noise int) (packed, plain []byte) {
	plain = make([]byte, noise)
	_, _ = rand.NewChaCha8([32]byte{1}).Read(plain)
	var w writer
	w.number(0, 8)
	w.number(noise, 16)
	w.number(^noise, 16)
	w.packed, w.count = append(w.packed, plain...), w.count+8*noise
	w.number(0b011, 3)
	for _, m := range []struct{ length, symbol, base, size, extra int }{
		{65538, 4, 5, 1, 1}, {258, 31, 49153, 14, 16383}, {3, 30, 32769, 14, 0}, {40000, 31, 49153, 14, 0},
		{65538, 31, 49153, 14, 16383}, {259, 0, 1, 0, 0}, {65538, 30, 32769, 14, 16383}, {1000, 29, 24577, 13, 8191},
	} {
		w.word(0b11000101, 8) // the last length code
		w.number(m.length-3, 16)
		w.word(m.symbol, 5)
		w.number(m.extra, m.size)
		for range m.length {
			plain = append(plain, plain[len(plain)-m.base-m.extra])
		}
	}
	w.word(0, 7)
	return w.packed, plain
}

func unpack(packed []byte) ([]byte, error) { return io.ReadAll(NewReader(bytes.NewReader(packed))) }

func TestLongMatchesAndDistances(t *testing.T) {
	packed, plain := longMatches(65535)
	if err := iotest.TestReader(NewReader(bytes.NewReader(packed)), plain); err != nil {
		t.Errorf("%.200v", err)
	}
}

func TestACutStreamIsAnError(t *testing.T) {
	packed, plain := longMatches(10)
	for n := range packed {
		if got, err := unpack(packed[:n]); err == nil || !bytes.HasPrefix(plain, got) {
			t.Errorf("%d of %d bytes give %d bytes and %v", n, len(packed), len(got), err)
		}
	}
}

// deflated packs bytes so skewed that some get long code words. With no match of 258 bytes, both methods read them alike.
func deflated(size, level int) (packed, plain []byte) {
	draws := rand.New(rand.NewPCG(1, 2))
	for range size {
		plain = append(plain, byte(4*draws.ExpFloat64()))
	}
	var b bytes.Buffer
	w, _ := flate.NewWriter(&b, level)
	_, _ = w.Write(plain)
	_ = w.Close()
	return b.Bytes(), plain
}

func TestBlocksOfEachKind(t *testing.T) {
	for _, level := range []int{flate.HuffmanOnly, flate.NoCompression, flate.BestSpeed, flate.DefaultCompression} {
		for _, size := range []int{0, 20, 300_000} {
			packed, plain := deflated(size, level)
			if got, err := unpack(packed); err != nil || !bytes.Equal(got, plain) {
				t.Errorf("level %d: %d bytes give %d and %v", level, size, len(got), err)
			}
		}
	}
}

func FuzzReader(f *testing.F) {
	packed, _ := longMatches(10)
	f.Add(packed)
	packed, _ = deflated(500, flate.DefaultCompression)
	f.Add(packed)
	f.Fuzz(func(_ *testing.T, packed []byte) {
		_, _ = io.CopyN(io.Discard, NewReader(bytes.NewReader(packed)), 1<<20)
	})
}
