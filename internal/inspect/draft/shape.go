package draft

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A shape is the tables that have the same columns, and the same sensor's name in their paths. They are judged together.
type shape struct {
	tables  []*table
	triples []triple
	clock   int // the column; -1 for none
	accel   triple
	score   float64 // of that as an accelerometer
	rows    int
}

func shapesOf(tables []*table) (shapes []*shape) {
	byKey := map[string]*shape{}
	for _, whole := range tables {
		for _, t := range whole.bySensor() {
			kind, name := t.sensorNamed()
			if len(name) == 1 { // a letter may mean anything, unless another file has the other
				kind = unknownSensor + kind*sensorKind(min(len(lettersOf(tables))-1, 1))
			}
			key := fmt.Sprint(len(t.columns), kind, t.tags, strings.ToLower(strings.Join(t.header, "\x00")))
			if t.rows < 10 {
				continue
			} else if byKey[key] == nil {
				byKey[key] = &shape{}
				shapes = append(shapes, byKey[key])
			}
			byKey[key].tables, byKey[key].rows = append(byKey[key].tables, t), byKey[key].rows+t.allRows
		}
	}
	for _, s := range shapes {
		s.judge()
	}
	return shapes
}

// lettersOf gives the single letters that may name a sensor among the first tables.
func lettersOf(tables []*table) map[string]bool {
	letters := map[string]bool{}
	for _, t := range tables[:min(len(tables), 50)] {
		if _, name := t.sensorNamed(); len(name) == 1 {
			letters[name] = true
		}
	}
	return letters
}

// some gives up to 40 of the shape's tables, from all over it.
func (s *shape) some() (tables []*table) {
	for i := range min(len(s.tables), 40) {
		tables = append(tables, s.tables[i*len(s.tables)/min(len(s.tables), 40)])
	}
	return tables
}

// judge chooses the clock that most tables prefer, and the three columns that are most like an accelerometer.
func (s *shape) judge() {
	votes := map[int]int{-1: 0}
	s.clock, s.score = -1, math.Inf(-1)
	for _, t := range s.some() {
		if clocks := t.clocks(); clocks != nil {
			i := slices.Index(t.columns, clocks[0].column)
			if votes[i]++; votes[i] > votes[s.clock] && 4*votes[i] >= len(s.some()) {
				s.clock = i
			}
		}
		if triples := t.triples(); len(triples) > len(s.triples) {
			s.triples = triples
		}
	}
	s.shareSeconds()
	s.triples = slices.DeleteFunc(s.triples, func(tr triple) bool { return slices.Contains(tr.columns[:], s.clock) })
	for _, tr := range s.triples {
		if score := s.accelScore(tr); score > s.score {
			s.accel, s.score = tr, score
		}
	}
}

// shareSeconds takes a clock that counts seconds in some tables to do so in all where it can. By its steps alone, one of 1 Hz
// would pass for 1,000 Hz in milliseconds.
func (s *shape) shareSeconds() {
	inSeconds := func(t *table) bool { c := t.clockIn(t.columns[s.clock]); return c != nil && c.unit == "s" }
	if s.clock < 0 || !slices.ContainsFunc(s.some(), inSeconds) {
		return
	}
	for _, t := range s.tables {
		if c := t.columns[s.clock]; c.unit == "" && len(c.numbers) > 0 && c.numbers[0] < 1e8 {
			c.unit = "s"
		}
	}
}

func (s *shape) sensor(t *table, tr triple) *sensor {
	found := &sensor{table: t, triple: tr, shape: s}
	if s.clock >= 0 {
		found.clock = t.clockIn(t.columns[s.clock])
	}
	return found
}

// gravity gives the typical magnitude of three columns at rest, and how much it varies.
func (s *shape) gravity(tr triple) (magnitude, variation float64) {
	var magnitudes, variations []float64
	for _, t := range s.some() {
		m, v := gravityIn(t, tr, s.sensor(t, tr).rate())
		magnitudes, variations = append(magnitudes, m), append(variations, v)
	}
	slices.Sort(magnitudes)
	return magnitudes[len(magnitudes)/2], slices.Max(variations)
}

// accelScore weighs the names against the signal. From 0 on, the columns may be an accelerometer, and from 4 on they surely are.
func (s *shape) accelScore(tr triple) float64 {
	score := map[sensorKind]float64{accelerometer: 6, linearAccel: 4, gyroscope: -4, gravityVector: -10, otherSensor: -20}[tr.kind]
	magnitude, variation := s.gravity(tr)
	switch _, factor := nearGravity(magnitude); {
	case factor < 1.15 && variation < 1e-4 && tr.kind == unknownSensor && len(s.triples) > 1: // gravity alone
	case factor < 1.15:
		score += 5
	case factor < 1.6:
		score += 3
	case magnitude > 100:
		score++
	}
	if !tr.aligned {
		score -= 2.5
	}
	if strings.Contains(tr.family+strings.ToLower(s.tables[0].path+fmt.Sprint(s.tables[0].tags)), "uncal") {
		score -= 2.5
	}
	return score
}

// gyroBeside gives the columns beside the accelerometer's that are most like a gyroscope: by name, or as they follow gravity.
func (s *shape) gyroBeside() (best triple, found bool) {
	most := 0.0
	for _, tr := range s.triples {
		overlaps := slices.ContainsFunc(tr.columns[:], func(i int) bool { return slices.Contains(s.accel.columns[:], i) })
		if overlaps || tr.kind != gyroscope && tr.kind != unknownSensor {
			continue
		}
		score := map[sensorKind]float64{gyroscope: 4}[tr.kind]
		var factors []float64
		for _, t := range s.some() {
			factors = append(factors, recording{accel: s.sensor(t, s.accel), gyro: s.sensor(t, tr)}.gyroFactors()...)
		}
		magnitude, _ := s.gravity(tr)
		switch _, factor := nearGravity(magnitude); {
		case len(factors) >= 2:
			score += 3 + math.Log(float64(len(factors)))
		case tr.unit == "" && factor < 1.02, magnitude > 0 && tr.kind == unknownSensor && magnitude > 0.2:
			score = 0 // gravity, or a magnetic field
		case tr.aligned && max(tr.columns[0]-s.accel.columns[0], s.accel.columns[0]-tr.columns[0]) == 3:
			score++
		}
		if !tr.aligned {
			score /= 20
		}
		if score > most {
			best, most = tr, score
		}
	}
	return best, most > 0
}
