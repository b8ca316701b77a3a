package main

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"daghar/internal/files/archive"
)

func workbook(t testing.TB, text, separator string) string {
	book := excelize.NewFile()
	for i, line := range strings.Split(strings.TrimSpace(text), "\n") {
		for k, cell := range strings.Split(line, separator) {
			at, _ := excelize.CoordinatesToCellName(k+1, i+1)
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				check(t, book.SetCellFloat("Sheet1", at, x, -1, 64))
			} else if date, err := time.Parse(time.DateTime, cell); err == nil {
				check(t, book.SetCellValue("Sheet1", at, date))
			} else {
				check(t, book.SetCellStr("Sheet1", at, cell))
			}
		}
	}
	file, err := book.WriteToBuffer()
	check(t, err)
	return file.String()
}

func gzipped(t testing.TB, text string) string {
	var file bytes.Buffer
	w := gzip.NewWriter(&file)
	_, _ = io.WriteString(w, text)
	check(t, w.Close())
	return file.String()
}

func (s study) zip(t *testing.T) string {
	var file bytes.Buffer
	var members []archive.Member
	for name, text := range s {
		members = append(members, archive.Bytes(name, []byte(text)))
	}
	check(t, archive.Zip(&file, archive.Deflated, members))
	return file.String()
}

// signalsOf gives a table of time steps without the name of its source.
func signalsOf(t *testing.T, args ...string) map[string][]string {
	t.Helper()
	table := steps(t, args...)
	delete(table, "csv")
	return table
}

func TestEverySavedFormReadsTheSame(t *testing.T) {
	clean := strings.ReplaceAll(strings.Replace(walk(200, 50), "\n", ",who,what\r", 1), "\n", ",Zoë,walk\n")
	clean = strings.Replace(clean, "\r", "\n", 1)
	replace := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(clean) }
	wide, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(replace(",", "\t"))
	windows, _ := charmap.Windows1252.NewEncoder().String(clean)
	row := -1
	forms := []study{
		{"d/a.xlsx": workbook(t, clean, ",")}, {"d/a.csv.gz": gzipped(t, clean)}, {"d/A.TSV": replace(",", "\t")},
		{"d.zip": study{"a.csv": clean}.zip(t)}, {"d/all.zip": study{"inner/a.csv": clean}.zip(t)},
	}
	for _, text := range []string{
		"\uFEFF" + clean, wide, windows, replace("\n", "\r\n"), replace("\n", "\r"), replace(",", ";", ".", ","),
		regexp.MustCompile(`[^,\n]+`).ReplaceAllString(clean, `"$0"`), replace("time", " TIME ", "x", " X", "walk", " Walk "),
		"My study\n# 50 Hz, 3 axes\n\n" + clean, replace("\n", "\n\n"), replace("\n", ",\n"), "sep=;\n" + replace(",", ";"),
		replace("-", "\u2212"), replace("time", "Time (s)", "x", "X [g]"),
		regexp.MustCompile(`(?m)^.`).ReplaceAllStringFunc(clean, func(first string) string {
			row++
			return strings.TrimPrefix(fmt.Sprint(row-1, ",", first), "-1")
		}),
	} {
		forms = append(forms, study{"d/a.csv": text})
	}
	changes := []string{`"{user}/{activity}.csv"`, "d/a.csv\n  user: {column: who}\n  activity: {column: what}"}
	want := signalsOf(t, study{"d/a.csv": clean}.args(t, changes...)...)
	for _, form := range forms {
		requireSame(t, want, signalsOf(t, form.args(t, changes...)...))
	}
}

func TestDatesInTheUsualSpellings(t *testing.T) {
	dated := func(layout string, day int) string {
		return lines("time,x,y,z", 200, func(i int) string {
			at := time.Date(2026, 3, day, 23, 59, 58, 2e7*i, time.UTC)
			if strings.Contains(layout, "07") {
				at = at.In(time.FixedZone("", 1800*(i%5-2)))
			}
			return fmt.Sprintf("%q,%s", at.Format(layout), swaying(float64(i)/50))
		})
	}
	want := signalsOf(t, study{"a/walk.csv": walk(200, 50)}.args(t)...)
	for _, layout := range []string{
		time.RFC3339Nano, "2006-01-02 15:04:05.000", "2006/01/02 15:04:05,000 -0700", "02.01.2006 15:04:05.000", "20060102T150405.000",
		"1/2/06 3:04:05.00 PM", "02/01/2006 15:04:05.000", "Mon, 2 Jan 2006 15:04:05.000 UTC-07:00", "January 2, 2006 15:04:05.00",
		time.DateTime,
	} {
		requireSame(t, want, signalsOf(t, study{"a/walk.csv": dated(layout, 31)}.args(t, "unit: s", "unit: date")...))
	}
	book := workbook(t, strings.ReplaceAll(dated(time.DateTime+".000", 31), `"`, ""), ",")
	requireSame(t, want, signalsOf(t, study{"a/walk.xlsx": book}.args(t, "unit: s", "unit: date")...))

	s := study{"a/walk.csv": dated("02/01/2006 15:04:05.000", 4)}
	s.builds(t, exitFailed, "add `order: day-first`", "unit: s", "unit: date")
	s.builds(t, exitFailed, "declare `unit: date`")
	requireSame(t, want, signalsOf(t, s.args(t, "unit: s", "unit: date, order: day-first")...))
}

func TestCoreReadersTakeOtherFormsToo(t *testing.T) {
	text, labels := readFile(t, unpacked, "UCI/RawData/acc_exp01_user01.txt"), "1 1 1 1 500\n"
	of := func(accel, gyro study) map[string][]string {
		maps.Copy(accel, gyro)
		accel["UCI/labels.txt"] = labels
		return signalsOf(t, "UCI", "--data", accel.write(t))
	}
	want := of(study{"UCI/acc_exp01_user01.txt": text}, study{"UCI/gyro_exp01_user01.txt": text})
	requireSame(t, want, of(study{"UCI/acc_exp01_user01.xlsx": workbook(t, text, " ")},
		study{"UCI/gyro_exp01_user01.txt.gz": gzipped(t, "0 1 2\n"+text)}))
}
