package sample

import (
	"fmt"
	"strconv"
)

// realWorld has zips in zips, a second part that stands alone, a missing file, a stall in every clock, sensors of
// unequal length and a sensor that is not used.
func realWorld(gen generator) (files []file) {
	activities := []struct {
		name string
		activity
	}{{"climbingdown", stairDown}, {"climbingup", stairUp}, {"jumping", jump}, {"running", run},
		{"sitting", sit}, {"standing", stand}, {"walking", walk}}
	for user := 1; user <= Users; user++ {
		folder := fmt.Sprintf("realworld2016_dataset/proband%d/data/", user)
		files = append(files, zipped(folder+"gps_walking_csv.zip", file{"GPS_walking_waist.csv", []byte("id,attr_time\n")}))
		for _, a := range activities {
			for _, sensor := range []string{"acc", "gyr"} {
				name := sensor + "_" + a.name
				members := func(part string) []file { return realWorldPart(gen, user, a.activity, sensor, a.name+part) }
				var content []file
				switch {
				case user == 4 && (a.activity == stairUp || a.activity == stairDown):
					first := map[string]string{"acc": "_1", "gyr": ""}[sensor]
					content = []file{
						zipped(name+first+"_csv.zip", members("")...),
						zipped(name+"_2_csv.zip", members("_2")...),
						zipped(name+"_3_csv.zip", members("_3")...),
					}
				case user == 7 && a.activity == sit:
					content = members("_2")
				default:
					content = members("")
				}
				files = append(files, zipped(folder+name+"_csv.zip", content...))
			}
		}
	}
	return files
}

// realWorldPart gives one sensor's file at each position. The trial is the activity's name with the part.
func realWorldPart(gen generator, user int, a activity, sensor, trial string) (files []file) {
	for _, position := range []string{"thigh", "upperarm", "waist"} {
		if user == 6 && a == jump && position == "thigh" {
			continue
		}
		device := generator{gen.key.Text(position), gen.scale}
		name, motion, n := "acc_", device.motion(a, user, trial), gen.rows(7, 50, user, trial)
		read := motion.accelAt
		if sensor == "gyr" {
			name, read, n = "Gyroscope_", motion.gyroAt, n+user-3
			motion.noise = motion.noise.Text(sensor)
		}
		text := []byte("id,attr_time,attr_x,attr_y,attr_z")
		for i := range n {
			milliseconds := 20 * i
			if i >= 100 && i < 140 { // delivered late and all at once
				milliseconds = 20*140 - (140 - i)
			}
			text = strconv.AppendInt(append(text, '\n'), int64(i+1), 10)
			text = strconv.AppendInt(append(text, ','), 1_435_000_000_000+int64(milliseconds), 10)
			text = appendVector(text, ',', read(float64(i)/50))
		}
		files = append(files, file{name + trial + "_" + position + ".csv", text})
	}
	return files
}
