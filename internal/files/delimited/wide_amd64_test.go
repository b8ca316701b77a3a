package delimited

import "testing"

// A processor with AVX-512 would otherwise leave these kernels untested.
func TestTheKernelsForAVX2(t *testing.T) {
	if !hasWideVectors {
		t.Skip("the other tests reach them")
	}
	hasWideVectors = false
	defer func() { hasWideVectors = true }()
	t.Run("a row", TestARowOfFloats)
	t.Run("floats", TestFloatsEqualThoseOfStrconv)
	t.Run("numbers", TestNumbersEqualThoseOfStrconv)
	t.Run("midpoints", TestPlainNumbersNearMidpoints)
	t.Run("spellings", TestShortCellsOfAnySpelling)
	t.Run("cells", TestTheQuickSearchForCellsEqualsThePlainOne)
}
