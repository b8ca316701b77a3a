package sample

import (
	"fmt"
	"strconv"
	"time"
)

// realLife has a clock for each sensor, a person with no gyroscope, stamps from 1970, malformed and spelled ones, a
// shifted row and a jump of the GPS.
func realLife(gen generator) (files []file) {
	for _, sensor := range []struct {
		name string
		rate float64
	}{{"acc", 23}, {"gyro", 5}, {"magn", 11}, {"gps", 0.15}} {
		columns := fmt.Sprintf("%[1]s_x_axis,%[1]s_y_axis,%[1]s_z_axis", sensor.name)
		if sensor.name == "gps" {
			columns = "gps_lat_increment,gps_long_increment,gps_alt_increment,gps_speed,gps_bearing,gps_accuracy"
		}
		text, id := []byte("id,username,timestamp,"+columns+",activity_id,activity\n"), 0
		for recording := range 4 * (fewUsers + 1) {
			user, s := 1+recording/4, []segment{{"Inactive", lie}, {"Active", stand}, {"Walking", walk}, {"Driving", cycle}}[recording%4]
			if user > fewUsers && sensor.name == "gyro" {
				continue
			}
			for at := range gen.simulate(user, "", 38, sensor.rate, s) {
				seconds := 1.57e9 + float64(recording*gen.scale*100) + at.time + at.jitter(0.2/max(sensor.rate, 1))
				id++
				text = fmt.Appendf(text, "%d,%d,%s", id, user, realLifeStamp(id, seconds))
				text = fmt.Appendf(realLifeValues(text, sensor.name, id, at), ",%d,%s\n", recording+1, s.label)
			}
		}
		files = append(files, file{"data_raw/sensoringData_" + sensor.name + ".csv", text})
	}
	return files
}

func realLifeStamp(id int, seconds float64) string {
	switch id {
	case 300:
		return "4512.25"
	case 600:
		return "2019-10-0"
	case 900:
		return time.UnixMilli(int64(seconds * 1e3)).UTC().Format(time.DateTime + ".000")
	}
	return strconv.FormatFloat(seconds, 'f', 3, 64)
}

func realLifeValues(dst []byte, sensor string, id int, at instant) []byte {
	switch {
	case sensor == "acc":
		return appendCoarse(dst, ',', at.linearAccelAt(at.time))
	case sensor == "gyro":
		return appendCoarse(dst, ',', at.gyro(0))
	case sensor == "magn" && id == 1500:
		return append(dst, ",3.1,-40.2,2019"...)
	case sensor == "magn" && id == 1800:
		return append(dst, ",3.1,-40.2"...)
	case sensor == "magn":
		return appendCoarse(dst, ',', at.magnet())
	}
	speed := map[string]float64{"Active": 0.2, "Walking": 1.4, "Driving": 12}[at.label]
	step := vector{speed * 4e-5, speed * 5e-5, at.jitter(2)}
	if id == 20 {
		step[0] = 43.3
	}
	return appendCoarse(appendVector(dst, ',', step), ',', vector{speed, 180 + at.jitter(180), 12 + at.jitter(8)})
}
