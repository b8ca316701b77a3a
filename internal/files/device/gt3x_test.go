package device

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"daghar/internal/files/device/devicetest"
)

func TestAGT3XThatFailsAChecksumGivesNoSample(t *testing.T) {
	const info = "Sample Rate: 30\nAcceleration Scale: 256\nStart Date: 637000000000000000\n"
	const seconds = 4000 // so that the member is longer than any buffer
	var log []byte
	for second := range int64(seconds) {
		log = append(log, devicetest.Record(wordsXYZ, second, bytes.Repeat([]byte("xyzXYZ"), 30))...)
	}
	for member, content := range map[string]string{"log.bin": string(log), "activity.bin": strings.Repeat("xyzXYZ", 30*seconds)} {
		for _, change := range [][2]string{{"xyzXYZ", "yxzXYZ"}, {"Rate: 30", "Rate: 80"}} {
			file := bytes.Replace(devicetest.Zip(member, content, "info.txt", info), []byte(change[0]), []byte(change[1]), 1)
			decoder, err := Open(ActiGraph, bytes.NewReader(file), false)
			if err == nil {
				_, err = decoder.Next(1)
				decoder.Close()
			}
			if !strings.Contains(fmt.Sprint(err), "checksum") {
				t.Errorf("%s with %q gives %v", member, change[1], err)
			}
		}
	}
}
