package digest

import (
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"
)

func TestSumsEqualThoseOfTheStandardLibrary(t *testing.T) {
	random, data := rand.New(rand.NewPCG(1, 2)), make([]byte, 5*pageSize)
	for i := range data {
		data[i] = byte(random.Uint32())
	}
	var sizes []int
	for n := range 140 {
		sizes = append(sizes, n, pageSize-70+n, random.IntN(len(data)))
	}
	for _, goroutines := range []int{1, 4} {
		var q Queue
		var adding sync.WaitGroup
		contents := make([]Content, len(sizes))
		for first := range goroutines {
			adding.Go(func() {
				for i := first; i < len(sizes); i += goroutines {
					for piece := range slices.Chunk(data[len(data)-sizes[i]:], 9999) {
						_, _ = contents[i].Write(piece) // it never fails
					}
					q.Add(&contents[i])
				}
			})
		}
		adding.Wait()
		q.Flush()
		for i, size := range sizes {
			if want := fmt.Sprintf("%x", sha256.Sum256(data[len(data)-size:])); contents[i].Sum() != want {
				t.Fatalf("%d bytes give %s, not %s", size, contents[i].Sum(), want)
			}
		}
	}
}

func BenchmarkHashing(b *testing.B) {
	data := make([]byte, 500_000)
	b.Run("alone", func(b *testing.B) {
		for b.SetBytes(int64(len(data))); b.Loop(); {
			sha256.Sum256(data)
		}
	})
	b.Run("side by side", func(b *testing.B) {
		var q Queue
		for b.SetBytes(int64(len(data))); b.Loop(); {
			var c Content
			_, _ = c.Write(data) // it never fails
			q.Add(&c)
		}
	})
}
