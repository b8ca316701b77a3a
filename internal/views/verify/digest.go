package verify

import (
	"encoding/binary"
	"hash/maphash"

	"daghar/internal/views/view"
)

// sortMemory is the bytes that each sorter may hold.
const sortMemory = 2 << 20

// A digest stands for some bytes. With 128 bits, no two of a trillion windows share one by chance.
type digest [16]byte

// A hasher makes digests, which can be compared only with those of the same hasher.
type hasher [2]maphash.Seed

func newHasher() hasher { return hasher{maphash.MakeSeed(), maphash.MakeSeed()} }

func (h hasher) digest(data []byte) (d digest) {
	binary.BigEndian.PutUint64(d[:], maphash.Bytes(h[0], data))
	binary.BigEndian.PutUint64(d[8:], maphash.Bytes(h[1], data))
	return d
}

// add sums digests, so that the result stands for all of them in any order.
func (d *digest) add(other digest) {
	for _, at := range []int{0, 8} {
		binary.BigEndian.PutUint64(d[at:], binary.BigEndian.Uint64(d[at:])+binary.BigEndian.Uint64(other[at:]))
	}
}

// appendTexts puts each text after its length, so that other texts give other bytes.
func appendTexts(dst []byte, texts ...string) []byte {
	for _, text := range texts {
		dst = append(binary.AppendUvarint(dst, uint64(len(text))), text...)
	}
	return dst
}

// cutText undoes appendTexts for one text.
func cutText(data []byte) (text string, rest []byte) {
	size, n := binary.Uvarint(data)
	return string(data[n:][:size]), data[n:][size:]
}

// appendName appends what identifies a window: its key and its class.
func appendName(dst []byte, row view.Row) []byte {
	dst = appendTexts(dst, row.User, row.Serial, row.Activity)
	return binary.AppendVarint(binary.AppendVarint(dst, int64(row.Window)), int64(row.Class))
}
