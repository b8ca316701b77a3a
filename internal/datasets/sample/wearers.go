package sample

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file holds the datasets in which a person wears several devices, each with a gyroscope or without.

// dsads cuts each activity into files of 5 s. The first person's files of stairs end in a second of zeros.
func dsads(gen generator) (files []file) {
	const rate, fileRows, units = 25, 125, 5
	for user := 1; user <= fewUsers; user++ {
		for _, s := range []segment{{"01", sit}, {"02", stand}, {"05", stairUp}, {"06", stairDown}, {"09", walk}, {"10", walk},
			{"12", run}, {"18", jump}} {
			var text []byte
			for at := range gen.simulate(user, "", 15, rate, s) {
				var row []byte
				for unit := range units {
					row = appendCoarse(row, ',', at.accel(unit), at.gyro(unit), at.magnet())
				}
				if user == 1 && (s.activity == stairUp || s.activity == stairDown) && at.row%fileRows >= fileRows-rate {
					row = []byte(strings.Repeat(",0", 9*units))
				}
				if text = append(append(text, row[1:]...), '\n'); (at.row+1)%fileRows == 0 {
					files = append(files, file{fmt.Sprintf("data/a%s/p%d/s%02d.txt", s.label, user, (at.row+1)/fileRows), text})
					text = nil
				}
			}
		}
	}
	return files
}

// umaFall has a label with an underscore, a trial's number that is there twice, a file with no waist, and a garbled user.
func umaFall(gen generator) (files []file) {
	for _, user := range []int{1, 2, 3, 4, 13} {
		for minute, s := range []segment{{"ADL_Walking", walk}, {"ADL_Walking", walk}, {"ADL_Jogging", run},
			{"ADL_GoUpstairs", stairUp}, {"ADL_GoDownstairs", stairDown}, {"ADL_LyingDown_OnABed", lie},
			{"Fall_forwardFall", jump}} {
			places := []int{0, 3, 2}
			if user == 2 && minute == 0 {
				places = places[:2]
			}
			text := umaFallTable(slices.Collect(gen.simulate(user, strconv.Itoa(minute), 10, 20, s)), places)
			if user == 13 {
				text = strings.NewReplacer("\n", ";\n", ";0.", ";2.616.666.").Replace(text)
			}
			name := fmt.Sprintf("UMAFall_Dataset/UMAFall_Subject_%02d_%s_1_2017-04-14_23-%02d-52.csv", user, s.label, minute)
			files = append(files, file{name, []byte(text)})
		}
	}
	return files
}

// umaFallTable writes one stream after another. Place 0 is a phone with no gyroscope, and 2 is the waist.
func umaFallTable(rows []instant, places []int) string {
	text := []byte(strings.Repeat("% Made up; for a sample   \n   \n", 20) +
		"% TimeStamp; Sample No; X-Axis; Y-Axis; Z-Axis; Sensor Type; Sensor ID;   \n")
	for kind := range 3 {
		for _, place := range places {
			if place == 0 && kind > 0 {
				continue
			}
			for _, at := range rows {
				turn := at.gyro(place)
				degrees := vector{turn[0] * 180 / math.Pi, turn[1] * 180 / math.Pi, turn[2] * 180 / math.Pi}
				values := []vector{at.accel(place).inG(), degrees, at.magnet()}[kind]
				text = appendCoarse(fmt.Appendf(text, "%d;%d", 179+place+50*at.row, at.row+1), ';', values)
				text = fmt.Appendf(text, ";%d;%d\n", kind, place)
			}
		}
	}
	return string(text)
}

// hhar has rows with no label, rows out of order, a clock for each device, and a phone with no gyroscope.
func hhar(gen generator) []file {
	const header = "Index,Arrival_Time,Creation_Time,x,y,z,User,Model,Device,gt\n"
	segments := []segment{{"stand", stand}, {"null", stand}, {"sit", sit}, {"walk", walk}, {"stairsup", stairUp},
		{"stairsdown", stairDown}, {"bike", cycle}}
	phones := []struct {
		model       string
		rate, start int64 // hertz, and its clock's first nanosecond
	}{{"nexus4", 200, 1424696631913248572}, {"s3mini", 100, 52e12}, {"samsungold", 50, 9e12}}
	tables := [2][]byte{[]byte(header), []byte(header)}
	for user, name := range "abcd" {
		for _, phone := range phones {
			rows := slices.Collect(gen.simulate(user, "", 4, float64(phone.rate), segments...))
			if name == 'b' {
				rows[100], rows[101] = rows[101], rows[100]
			}
			for index, at := range rows {
				elapsed := int64(user)*1e12 + int64(at.row)*1e9/phone.rate
				for sensor, values := range []vector{at.accel(0), at.gyro(0)} {
					if sensor == 1 && phone.model == "samsungold" {
						continue
					}
					text := fmt.Appendf(tables[sensor], "%d,%d,%d", index, 1424696633908+elapsed/1e6, phone.start+elapsed)
					text = appendCoarse(text, ',', values)
					tables[sensor] = fmt.Appendf(text, ",%c,%s,%[2]s_1,%s\n", name, phone.model, at.label)
				}
			}
		}
	}
	const folder = "Activity recognition exp/"
	return []file{{folder + "Phones_accelerometer.csv", tables[0]}, {folder + "Phones_gyroscope.csv", tables[1]},
		{folder + "readme.txt", []byte("Made up.\n")}}
}
