package delimited

import (
	"bytes"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// checkNumbers reads texts as a column, and compares each with what strconv makes of it.
func checkNumbers(t *testing.T, texts ...string) {
	t.Helper()
	const head = "a,b\n0.5,0.5\n0.5,0.5\n0.5,"
	_, got, err := readAll(strings.NewReader(head+strings.Join(texts, "\n0.5,")+"\n"), Layout{})
	for i, text := range texts {
		want, wantErr := strconv.ParseFloat(text, 64)
		if wantErr != nil || math.Abs(want) > math.MaxFloat32 {
			if err == nil {
				t.Fatalf("%q was read as %v", text, got[1][2+i])
			}
			return
		}
		if err == nil && math.Float64bits(got[1][2+i]) != math.Float64bits(want) {
			t.Fatalf("%q: got %v, want %v", text, got[1][2+i], want)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
}

func TestNumbersEqualThoseOfStrconv(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	var texts []string
	for range 40_000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(24)-16))
		midpoint := new(big.Float).SetPrec(60).Add(big.NewFloat(x), big.NewFloat((math.Nextafter(x, 1)-x)/2))
		texts = append(texts, strconv.FormatFloat(x, 'f', -1, 64), strconv.FormatFloat(x, 'f', random.IntN(22), 64),
			strconv.FormatFloat(x, 'E', random.IntN(19), 64), midpoint.Text('g', 19))
	}
	checkNumbers(t, texts...)
}

// With no exponent among them, the numbers go through the vector kernel four at a time.
func TestPlainNumbersNearMidpoints(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var texts []string
	for range 40_000 {
		x := random.NormFloat64() * math.Pow(10, float64(random.IntN(27)-9))
		midpoint := new(big.Float).SetPrec(60).Add(big.NewFloat(x), big.NewFloat((math.Nextafter(x, 0)-x)/2))
		decimals := max(18-random.IntN(3)-int(math.Floor(math.Log10(math.Abs(x)))), 0)
		texts = append(texts, midpoint.Text('f', decimals), strconv.FormatFloat(x, 'f', random.IntN(8), 64))
	}
	checkNumbers(t, texts...)
}

// Each spelling lies among good numbers, in each place of a vector.
func TestShortCellsOfAnySpelling(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 4000 {
		cell := make([]byte, 1+random.IntN(18))
		for i := range cell {
			cell[i] = byte('0' + random.IntN(10))
		}
		for range random.IntN(4) {
			cell[random.IntN(len(cell))*random.IntN(2)] = "....---+e/:"[random.IntN(11)]
		}
		checkNumbers(t, slices.Insert(slices.Repeat([]string{"-1.25"}, 16), random.IntN(16), string(cell))...)
	}
	checkNumbers(t, slices.Repeat([]string{"1.5", strings.Repeat("0", 255) + "12", "9007199254740993", "-0", "7"}, 8)...)
}

func FuzzNumber(f *testing.F) {
	for _, text := range []string{
		"0", "-0", "+1.", ".5", ".", "-", "1e", "1e+5", "-2.5E-4", "1..2", "1-2", "--1", "9007199254740993", "1e-400", "4e38",
		"-0.031672000000000006", "18446744073709551616", "0.000000000000000000000000000001", "1e99999999999999999999",
	} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if text != "" && strings.Trim(text, "0123456789+-.eE/:") == "" {
			checkNumbers(t, slices.Repeat([]string{text, "-12.5"}, 6)...) // enough for the vector kernels
		}
	})
}

func TestScaledIntegersKeepEveryDigit(t *testing.T) {
	for _, c := range []struct {
		text  string
		scale int
		want  int64
	}{
		{"1700000000060000301", 0, 1700000000060000301},
		{"1700000000.060000301", 9, 1700000000060000301},
		{"1.700000000125000E9", 9, 1700000000125000000},
		{"-0.0000000015", 9, -2},
		{"0.12345678901234567890123", 9, 123456789},
		{"1e-99", 0, 0},
	} {
		if got, ok := parseScaled([]byte(c.text), '.', c.scale); !ok || got != c.want {
			t.Errorf("%s: got %d, want %d", c.text, got, c.want)
		}
	}
	for _, text := range []string{"9223372036854775808", "1e19", "x", ""} {
		if got, ok := parseScaled([]byte(text), '.', 0); ok {
			t.Errorf("%s: got %d", text, got)
		}
	}
}

func TestTheQuickSearchForCellsEqualsThePlainOne(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for size := range 400 {
		text, letters := make([]byte, margin+size), ",\n0123456789.-"[:1+size%14]
		for i := range text {
			text[i] = letters[random.IntN(len(letters))]
		}
		got, want := make([]uint32, size+margin), make([]uint32, size+margin)
		got = got[:findEnds(got, text, margin, len(text), ',', '\n')]
		want = want[:findEndsPlain(want, text, margin, len(text), ',', '\n')]
		if !slices.Equal(got, want) {
			t.Fatalf("%q: got %v, want %v", text, got, want)
		}
	}
}

func BenchmarkNumbers(b *testing.B) {
	const rows, columns = 20_000, 12
	var text []byte
	random := rand.New(rand.NewPCG(1, 2))
	for i := range rows * columns {
		text = strconv.AppendFloat(text, random.NormFloat64(), 'f', 6+11*random.IntN(2), 64)
		text = append(text, ",\n"[(i%columns+1)/columns])
	}
	var values []float64
	b.Run("own", func(b *testing.B) {
		for b.Loop() {
			table, _ := Open("", bytes.NewReader(text), Layout{})
			for table.Next() {
				for column := range columns {
					values, _ = table.AppendFloats(values[:0], column)
				}
			}
			table.Close()
		}
	})
	b.Run("strconv", func(b *testing.B) {
		cells := strings.FieldsFunc(string(text), func(r rune) bool { return r == ',' || r == '\n' })
		for b.Loop() {
			for _, cell := range cells {
				_, _ = strconv.ParseFloat(cell, 64)
			}
		}
	})
}

func TestQuickStampsEqualExactOnes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for range 2000 {
		size, decimals, scale := math.Pow10(random.IntN(17)), random.IntN(12), 3*random.IntN(4)
		var text string
		var want []int64
		for range 8 {
			cell := strconv.FormatFloat(size*random.NormFloat64(), 'f', decimals, 64)
			if stamp, fits := parseScaled([]byte(cell), '.', scale); fits {
				text, want = text+cell+",0.5\n", append(want, stamp)
			}
		}
		table, err := Open("f", strings.NewReader(text), Layout{})
		if err != nil {
			t.Fatal(err)
		}
		if table.Next() {
			if got, err := table.AppendIntegers(nil, 0, scale); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%q at a scale of %d gives %v and %v", text, scale, got, err)
			}
		}
		table.Close()
	}
}
