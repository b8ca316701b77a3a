package sample

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// This file holds the datasets in which a file runs through all of a person's activities.

// harth has a file at 100 Hz, two with a column that counts the rows, stamps of nine digits, and a gap.
func harth(gen generator) (files []file) {
	segments := []segment{{"6", stand}, {"3", stand}, {"1", walk}, {"4", stairUp}, {"5", stairDown}, {"2", run},
		{"7", sit}, {"8", lie}, {"13", cycle}, {"14", jump}, {"130", sit}, {"140", stand}}
	for user, name := range []string{"S006", "S008", "S015", "S023"} {
		step, counter, digits := 20*time.Millisecond, map[string]string{"S015": ",index", "S023": ","}[name], ".000"
		switch name {
		case "S006":
			step /= 2
		case "S008":
			digits = ".000000000"
		}
		text := []byte("timestamp" + counter + ",back_x,back_y,back_z,thigh_x,thigh_y,thigh_z,label\n")
		for at := range gen.simulate(user, "", 6, 50, segments...) {
			stamp := time.Date(2019, 1, 12, 0, 0, 0, at.row*int(step), time.UTC)
			if name == "S008" && at.row >= 2000 {
				stamp = stamp.Add(time.Minute)
			}
			if text = stamp.AppendFormat(text, time.DateTime+digits); counter != "" {
				text = fmt.Appendf(text, ",%d", at.row)
			}
			thigh := at.accel(1).inG()
			if name == "S023" { // those before it wear the sensor upside down
				thigh[1], thigh[2] = -thigh[1], -thigh[2]
			}
			text = fmt.Appendf(appendVector(appendVector(text, ',', at.accel(0).inG()), ',', thigh), ",%s\n", at.label)
		}
		files = append(files, file{"harth/" + name + ".csv", text})
	}
	return files
}

// mhealth has rows with no activity, exponents of three digits and Windows' line ends.
func mhealth(gen generator) []file {
	files := []file{{"MHEALTHDATASET/README.txt", []byte("Made up.\n")}}
	segments := []segment{{"0", stand}, {"1", stand}, {"2", sit}, {"3", lie}, {"4", walk}, {"6", stairDown}, {"7", jump},
		{"8", stairUp}, {"9", cycle}, {"10", run}, {"11", run}, {"12", jump}, {"5", stairUp}}
	for user := 1; user <= fewUsers; user++ {
		var text []byte
		for at := range gen.simulate(user, "", 6, 50, segments...) {
			text = fmt.Appendf(append(text, appendCoarse(nil, '\t', at.accel(0))[1:]...), "\t%.3f\t4.2e-005", at.jitter(1))
			text = appendCoarse(text, '\t', at.accel(1), at.gyro(1), at.magnet(), at.accel(2), at.gyro(2), at.magnet())
			text = fmt.Appendf(text, "\t%s\r\n", at.label)
		}
		files = append(files, file{fmt.Sprintf("MHEALTHDATASET/mHealth_subject%d.log", user), text})
	}
	return files
}

// pamap2 has a heart rate that is mostly missing, dropouts, and a person with a second file.
func pamap2(gen generator) (files []file) {
	protocol := []segment{{"0", stand}, {"1", lie}, {"2", sit}, {"3", stand}, {"17", stand}, {"16", jump}, {"12", stairUp},
		{"13", stairDown}, {"4", walk}, {"7", walk}, {"6", cycle}, {"5", run}, {"24", jump}}
	write := func(folder string, user int, segments ...segment) {
		var text []byte
		for at := range gen.simulate(user, folder, 5, 100, segments...) {
			text = fmt.Appendf(text, "%.2f %s %s", float64(838+at.row)/100, at.label, []string{"88", "NaN"}[min(at.row%11, 1)])
			for position := range 3 {
				if accel := at.accel(position); at.row%700 >= 697 && position == at.row/700%3 {
					text = append(text, strings.Repeat(" NaN", 17)...)
				} else {
					text = fmt.Appendf(text, " %d", 31+position)
					text = append(appendCoarse(text, ' ', accel, accel, at.gyro(position), at.magnet()), " 1 0 0 0"...)
				}
			}
			text = append(text, '\n')
		}
		files = append(files, file{fmt.Sprintf("PAMAP2_Dataset/%s/subject%d.dat", folder, user), text})
	}
	for user := 101; user < 104; user++ {
		write("Protocol", user, protocol...)
	}
	write("Optional", 101, segment{"9", sit})
	return files
}

// shoaib has two header lines, rounded stamps, a misspelled label and an absurd value.
func shoaib(gen generator) (files []file) {
	const block = "time_stamp,Ax,Ay,Az,Lx,Ly,Lz,Gx,Gy,Gz,Mx,My,Mz,"
	positions := strings.Join([]string{"Left_pocket", "Right_pocket", "Wrist", "Upper_arm", "Belt"}, strings.Repeat(",", 14))
	for user := 1; user <= fewUsers; user++ {
		segments := []segment{{"walking", walk}, {"standing", stand}, {"jogging", run}, {"sitting", sit}, {"biking", cycle},
			{[]string{"upstairs", "upsatirs"}[user/fewUsers], stairUp}, {"downstairs", stairDown}}
		text := []byte("\uFEFF" + positions + strings.Repeat(",", 13) + "\r\n" + strings.Repeat(block+",", 4) + block + "\r\n")
		for at := range gen.simulate(user, "", 7, 50, segments...) {
			for position := range 5 {
				accel := at.accel(position)
				if user == 2 && position == 1 && at.row == 200 {
					accel[0] = 31000
				}
				text = appendCoarse(append(text, "1.39E+12"...), ',', accel, at.linearAccelAt(at.time), at.gyro(position), at.magnet())
				text = append(text, ",,"[position/4:]...)
			}
			text = append(text, at.label+"\r\n"...)
		}
		files = append(files, file{fmt.Sprintf("DataSet/Participant_%d.csv", user), text})
	}
	return files
}

// wisdm1 has two records on a line, a comma before the semicolon, a short record, an empty line, and records of zeros.
func wisdm1(gen generator) []file {
	segments := []segment{{"Walking", walk}, {"Jogging", run}, {"Upstairs", stairUp}, {"Downstairs", stairDown}, {"Sitting", sit},
		{"Standing", stand}, {"Walking", walk}}
	var text []byte
	for user := 1; user <= fewUsers; user++ {
		for at := range gen.simulate(user, "", 12, 20, segments...) {
			stamp, accel, end := int64(user)*1e12+int64(at.row)*5e7+int64(math.Round(at.jitter(2e6))), at.accel(0), ";\n"
			switch {
			case user == 1 && at.row == 30:
				end = ";"
			case user == 1 && at.row == 60:
				end = fmt.Sprintf(";\n1,Walking,%d,4.4,4.4,\n\n", stamp+1)
			case user == 2:
				end = ",;\n"
			case user == 3 && at.row < 5:
				stamp, accel = 0, vector{}
			}
			text = append(appendVector(fmt.Appendf(text, "%d,%s,%d", user, at.label, stamp), ',', accel), end...)
		}
	}
	return []file{{"WISDM_ar_v1.1/WISDM_ar_v1.1_raw.txt", text}, {"WISDM_ar_v1.1/WISDM_ar_v1.1_raw_about.txt", []byte("Made up.\n")}}
}
