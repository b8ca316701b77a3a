// Package random derives reproducible random numbers from a seed. Its results decide which windows are in a view, so they
// must never change: a seed has to mean the same in every release.
package random

import "math/rand/v2"

// A Key is a hash of a seed and of the values mixed into it. Sorting items by their keys shuffles them, whatever order they
// came in.
type Key uint64

// Seed starts a key.
func Seed(seed uint64) Key { return Key(0).Int(int64(seed)) }

// Int mixes a number into the key, by the finalizer of SplitMix64.
func (k Key) Int(n int64) Key {
	z := (k ^ Key(n)) + 0x9E3779B97F4A7C15
	z = (z ^ z>>30) * 0xBF58476D1CE4E5B9
	z = (z ^ z>>27) * 0x94D049BB133111EB
	return z ^ z>>31
}

// Text mixes a text into the key.
func (k Key) Text(s string) Key {
	for i := range len(s) {
		k = k.Int(int64(s[i]))
	}
	return k.Int(-1 - int64(len(s)))
}

// Unit maps the key to a number in [0, 1).
func (k Key) Unit() float64 { return float64(float64(k>>11) / (1 << 53)) }

// Stream gives a generator that starts from the key.
func (k Key) Stream() *rand.Rand { return rand.New(rand.NewPCG(uint64(k), uint64(k.Int(0)))) }
