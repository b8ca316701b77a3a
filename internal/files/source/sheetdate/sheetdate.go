// Package sheetdate knows how both kinds of workbook store dates: as numbers of days, marked only by their format.
package sheetdate

import (
	"regexp"
	"strings"
)

var (
	elapsed = regexp.MustCompile(`\[(h+|m+|s+)\]`)
	literal = regexp.MustCompile(`"[^"]*"|[\\_*].|\[[^\]]*\]|general`)
)

// IsFormat reports whether a number format shows a date or a time of day. A built-in one has no code, and ECMA-376
// part 1, 18.8.30, lists their ids. A duration such as [h]:mm is no date.
func IsFormat(id int, code string) bool {
	if code == "" {
		return id >= 14 && id <= 22 || id >= 27 && id <= 36 || id == 45 || id == 47 || id >= 50 && id <= 58 ||
			id >= 71 && id <= 81 && id != 79
	}
	code = strings.ToLower(code)
	return !elapsed.MatchString(code) && strings.ContainsAny(literal.ReplaceAllString(code, ""), "ymdhs")
}

// From1904 turns days since 1904-01-01 into days since 1899-12-30, as most workbooks count. A bare time of day stays.
func From1904(days float64) float64 {
	if days < 1 {
		return days
	}
	return days + 1462
}
