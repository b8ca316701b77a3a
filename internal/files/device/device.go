// Package device decodes the files of research wearables: Axivity's .cwa, ActiGraph's .gt3x and GENEActiv's .bin. It gives only
// what was measured, at the device's own times: damage and idle sleep leave gaps.
package device

// A Kind is a maker's format, by the name of its reader.
type Kind string

// The kinds.
const (
	Axivity   Kind = "axivity"
	ActiGraph Kind = "actigraph"
	GENEActiv Kind = "geneactiv"
)

// Info describes a file.
type Info struct {
	Rate                    float64 // nominal, in Hz
	HasGyro, HasTemperature bool
	Offset                  int  // of the device's wall clock, in seconds east of UTC
	HasOffset               bool // the file states its offset
}

// Samples are some consecutive ones of a file.
type Samples struct {
	Stamps      []int64      // nanoseconds since 1970 on the device's wall clock
	Accel       [3][]float64 // g
	Gyro        [3][]float64 // deg/s; nil without a gyroscope
	Temperature []float64    // °C; nil unless the file has it and it was asked for
}

// A Decoder reads one file from its start to its end, in little memory. Its errors do not name the file.
type Decoder interface {
	Info() Info
	// Next gives about so many samples in new memory, and none at the end of the file.
	Next(samples int) (Samples, error)
	// Damaged counts the blocks, records or pages that were dropped or cut short so far.
	Damaged() int
	Close()
}
