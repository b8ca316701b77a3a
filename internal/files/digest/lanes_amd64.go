package digest

import (
	"math/big"
	"sync"

	"golang.org/x/sys/cpu"
)

// Quick reports whether this processor gains by hashing side by side.
func Quick() bool { return cpu.X86.HasAVX512F && cpu.X86.HasAVX512BW }

// roundConstants are the first 32 bits of the fractions of the cube roots of the first 64 primes.
var roundConstants = sync.OnceValue(func() *[64]uint32 {
	var all []uint32
	for prime := big.NewInt(2); len(all) < 64; prime.Add(prime, big.NewInt(1)) {
		if !prime.ProbablyPrime(0) {
			continue
		}
		root, scaled := int64(0), new(big.Int).Lsh(prime, 3*32)
		for bit := int64(1) << 35; bit > 0; bit /= 2 {
			if new(big.Int).Exp(big.NewInt(root+bit), big.NewInt(3), nil).Cmp(scaled) <= 0 {
				root += bit
			}
		}
		all = append(all, uint32(root))
	}
	return (*[64]uint32)(all)
})

// hashLanes takes n bytes of each lane, which are one or more whole blocks, into its state.
func hashLanes(state *[8][lanes]uint32, starts *[lanes]*byte, n int) {
	hashLanesAVX512(state, starts, n, roundConstants())
}

//go:noescape
func hashLanesAVX512(state *[8][lanes]uint32, starts *[lanes]*byte, n int, constants *[64]uint32)
