package sample

import (
	"fmt"
	"strconv"
)

// kuHar has a file at 126 Hz, one whose clock jumps, one that ends in empty cells, and an activity that is not used.
func kuHar(gen generator) (files []file) {
	folders := []struct {
		code int
		name string
		activity
	}{{0, "Stand", stand}, {1, "Sit", sit}, {5, "Lay", lie}, {11, "Walk", walk}, {14, "Run", run},
		{15, "Stair-up", stairUp}, {16, "Stair-down", stairDown}}
	for _, folder := range folders {
		for user := 1001; user < 1001+Users; user++ {
			serials := 1
			if user == 1003 && folder.activity == run {
				serials = 2
			}
			for serial := 1; serial <= serials; serial++ {
				name := fmt.Sprintf("%d.%s/%d_%c_%d.csv", folder.code, folder.name, user, 'A'+folder.code, serial)
				files = append(files, file{"1.Raw_time_domian_data/" + name, kuHarFile(gen, name, user, serial, folder.activity)})
			}
		}
	}
	return files
}

func kuHarFile(gen generator, name string, user, serial int, a activity) (text []byte) {
	rate := 100.0
	if user == 1007 && a == stairUp {
		rate = 126
	}
	motion, n := gen.motion(a, user, name), gen.rows(7, rate, user, name)
	for i := range n {
		t := float64(i) / rate
		stamp := t + 0.004 + motion.jitter(0.002)
		if user == 1005 && a == walk && i >= n/2 {
			stamp += 60
		}
		text = appendVector(strconv.AppendFloat(text, stamp, 'f', 3, 64), ',', motion.linearAccelAt(t))
		if serial == 2 && i >= n-4 {
			text = append(text, ",,,,\n"...)
			continue
		}
		text = strconv.AppendFloat(append(text, ','), stamp+0.001, 'f', 3, 64)
		text = append(appendVector(text, ',', motion.gyroAt(t)), '\n')
	}
	return text
}

// motionSense has two trials of some activities, and the __MACOSX folder of a zip that was made on a Mac.
func motionSense(gen generator) []file {
	const header = ",attitude.roll,attitude.pitch,attitude.yaw,gravity.x,gravity.y,gravity.z," +
		"rotationRate.x,rotationRate.y,rotationRate.z,userAcceleration.x,userAcceleration.y,userAcceleration.z\n"
	folders := []struct {
		name string
		activity
	}{{"dws_1", stairDown}, {"dws_11", stairDown}, {"ups_3", stairUp}, {"sit_5", sit}, {"std_6", stand},
		{"wlk_7", walk}, {"wlk_15", walk}, {"jog_9", run}}
	files := []file{{"__MACOSX/A_DeviceMotion_data/dws_1/._sub_1.csv", []byte("\x00\x05\x16\x07")}}
	for _, folder := range folders {
		for user := 1; user <= Users; user++ {
			text, motion := []byte(header), gen.motion(folder.activity, user, folder.name)
			for i := range gen.rows(9, 50, user, folder.name) {
				t := float64(i) / 50
				gyro := motion.gyroAt(t)
				text = strconv.AppendInt(text, int64(i), 10)
				for _, v := range []vector{{gyro[2], gyro[0], gyro[1]}, motion.gravity.inG(), gyro, motion.linearAccelAt(t).inG()} {
					text = appendVector(text, ',', v)
				}
				text = append(text, '\n')
			}
			files = append(files, file{fmt.Sprintf("A_DeviceMotion_data/%s/sub_%d.csv", folder.name, user), text})
		}
	}
	return files
}

// uci has unlabelled rows between the spans, a transition, and an activity that comes twice in an experiment.
func uci(gen generator) (files []file) {
	const unlabelled, transition = 0, 7
	segments := []struct {
		code, seconds int
		activity
	}{{unlabelled, 1, stand}, {5, 9, stand}, {transition, 1, jump}, {4, 9, sit}, {6, 3, lie}, {unlabelled, 1, stand},
		{1, 4, walk}, {3, 9, stairDown}, {2, 9, stairUp}, {1, 4, walk}, {unlabelled, 1, stand}}
	var labels []byte
	for experiment := 1; experiment <= Users+2; experiment++ {
		var accel, gyro []byte
		user, row := (experiment-1)%Users+1, 0
		for k, s := range segments {
			trial := fmt.Sprint(experiment, k)
			motion, n := gen.motion(s.activity, user, trial), gen.rows(s.seconds, 50, user, trial)
			for i := range n {
				accel = append(append(accel, appendVector(nil, ' ', motion.accelAt(float64(i)/50).inG())[1:]...), '\n')
				gyro = append(append(gyro, appendVector(nil, ' ', motion.gyroAt(float64(i)/50))[1:]...), '\n')
			}
			if row += n; s.code != unlabelled {
				labels = fmt.Appendf(labels, "%d %d %d %d %d\n", experiment, user, s.code, row-n+1, row)
			}
		}
		name := fmt.Sprintf("_exp%02d_user%02d.txt", experiment, user)
		files = append(files, file{"RawData/acc" + name, accel}, file{"RawData/gyro" + name, gyro})
	}
	return append(files, file{"RawData/labels.txt", labels})
}

// wisdm has uneven stamps, a late gyroscope, a user at 50 Hz, a user who never ran, and a gap.
func wisdm(gen generator) (files []file) {
	segments := []struct {
		code byte
		activity
	}{{'A', walk}, {'B', run}, {'C', stairUp}, {'D', sit}, {'E', stand}, {'M', jump}}
	for user := 1600; user < 1600+Users; user++ {
		rate := 19.86
		if user == 1606 {
			rate = 50
		}
		for delay, sensor := range []string{"accel", "gyro"} {
			var text []byte
			for k, s := range segments {
				if user == 1609 && s.activity == run {
					continue
				}
				motion, n := gen.motion(s.activity, user, ""), gen.rows(13, rate, user, string(s.code))
				motion.noise = motion.noise.Text(sensor)
				for i := range n {
					t := (float64(i+3*delay) + motion.jitter(0.05)) / rate
					if user == 1602 && s.activity == stand && i >= n/2 {
						t += 0.7
					}
					v := motion.accelAt(t)
					if sensor == "gyro" {
						v = motion.gyroAt(t)
					}
					stamp := int64(user)*1e11 + int64(k*gen.scale)*1e11 + int64(t*1e9)
					text = append(appendVector(fmt.Appendf(text, "%d,%c,%d", user, s.code, stamp), ',', v), ";\n"...)
				}
			}
			path := fmt.Sprintf("wisdm-dataset/raw/phone/%s/data_%d_%[1]s_phone.txt", sensor, user)
			files = append(files, file{path, text})
		}
	}
	return files
}
