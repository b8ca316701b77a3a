package strictyaml

import (
	"fmt"
	"testing"
)

func TestJSONKeepsEveryCharacter(t *testing.T) {
	for _, span := range [][2]rune{{0, 0x100}, {0x2027, 0x202A}, {0xFEFF, 0xFEFF}, {0xFFFC, 0x10001}} {
		for r := span[0]; r <= span[1]; r++ {
			n, err := Parse("a.yaml", fmt.Appendf(nil, `"a\U%08xb": "a\U%08[1]xb"`, r))
			if err == nil {
				n, err = Parse("a.json", n.JSON())
			}
			if want := "a" + string(r) + "b"; err != nil || n.keys[0].text != want || n.items[0].text != want {
				t.Errorf("%U does not come back: %v", r, err)
			}
		}
	}
}
