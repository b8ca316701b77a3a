//go:build !amd64

package matrix

func tileWidth(int) int { return 16 }

func (t *tile) run() { t.runPlain() }
