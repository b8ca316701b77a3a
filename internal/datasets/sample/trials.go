package sample

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"daghar/internal/files/mat"
)

// This file holds the datasets with a file for each trial.

// inertialMatrix gives an accelerometer in g and a gyroscope in deg/s.
func (gen generator) inertialMatrix(user, trial, seconds int, rate float64, s segment) mat.Variable {
	columns := make([][]float64, 6)
	for at := range gen.simulate(user, strconv.Itoa(trial), seconds, rate, s) {
		accel, gyro := at.accel(0).inG(), at.gyro(0)
		for c := range 3 {
			columns[c], columns[3+c] = append(columns[c], rounded(accel[c])), append(columns[3+c], rounded(gyro[c]*180/math.Pi))
		}
	}
	return mat.Variable{Columns: columns}
}

// uscHAD has a misspelled variable, and one that names another activity than its file does.
func uscHAD(gen generator) (files []file) {
	for user := 1; user <= fewUsers; user++ {
		for _, s := range []segment{{"1", walk}, {"4", stairUp}, {"5", stairDown}, {"6", run}, {"8", sit}, {"9", stand}, {"10", lie}} {
			for trial := 1; trial <= 2; trial++ {
				key, number := "activity_number", s.label
				if user == 3 && trial == 2 && s.activity == lie {
					key = "activity_numbr"
				} else if user == 4 && trial == 2 && s.activity == stairUp {
					number = "5"
				}
				files = append(files, file{fmt.Sprintf("USC-HAD/Subject%d/a%st%d.mat", user, s.label, trial),
					mat.Bytes(map[string]mat.Variable{
						key: {Text: number}, "sensor_location": {Text: "front-right-hip"}, "sensor_readings": gen.inertialMatrix(user, trial, 8,
							100, s),
					})})
			}
		}
	}
	return files
}

// utd lacks a trial.
func utd(gen generator) (files []file) {
	for user := 1; user <= fewUsers; user++ {
		for _, s := range []segment{{"3", cycle}, {"7", jump}, {"13", stairDown}, {"22", run}, {"23", walk}, {"27", stairUp}} {
			for trial := 1; trial <= 2 && (user != 1 || s.label != "23" || trial == 1); trial++ {
				files = append(files, file{fmt.Sprintf("Inertial/a%s_s%d_t%d_inertial.mat", s.label, user, trial),
					mat.Bytes(map[string]mat.Variable{"d_iner": gen.inertialMatrix(user, trial, 2, 50, s)})})
			}
		}
	}
	return files
}

// wharf has a folder of trimmed copies, and files with no last line end.
func wharf(gen generator) []file {
	files := []file{{"HMP_Dataset/README.txt", []byte("Made up.\n")}}
	segments := []segment{
		{"Walk", walk}, {"Climb_stairs", stairUp}, {"Descend_stairs", stairDown}, {"Eat_soup", sit}, {"Brush_teeth", cycle},
		{"Comb_hair", run}, {"Drink_glass", stand}, {"Getup_bed", jump}, {"Liedown_bed", lie}, {"Pour_water", stand},
		{"Sitdown_chair", jump}, {"Standup_chair", stairUp}, {"Use_telephone", sit},
	}
	for user, name := range []string{"f1", "f2", "m1", "m2"} {
		for minute, s := range segments {
			var text []byte
			for at := range gen.simulate(user, "", 10, 32, s) {
				for axis, x := range at.accel(0).inG() {
					code := min(max(math.Round((x+1.5)*21), 0), 63)
					text = append(strconv.AppendInt(text, int64(code), 10), "  \n"[axis])
				}
			}
			path := fmt.Sprintf("/Accelerometer-2012-05-2%d-10-%02d-00-%s-%s.txt", user, minute, strings.ToLower(s.label), name)
			if files = append(files, file{"HMP_Dataset/" + s.label + path, text[:len(text)-user%2]}); s.activity == walk {
				files = append(files, file{"HMP_Dataset/Walk_MODEL" + path, text})
			}
		}
	}
	return files
}
