package draft

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"daghar/internal/ingest/measure"
)

func (s *sensor) level() measure.Level {
	level, _ := measure.LevelOf(s.signal(s.triple.columns), s.rate())
	return level
}

// lively gives the magnitude of a sensor in the livelier of some recordings.
func lively(all []recording, of func(recording) *sensor) float64 {
	var wholes []float64
	for _, r := range all {
		wholes = append(wholes, of(r).level().Whole)
	}
	slices.Sort(wholes)
	return wholes[len(wholes)*3/4]
}

func accelOf(r recording) *sensor { return r.accel }
func gyroOf(r recording) *sensor  { return r.gyro }

// groupsOf gives the indices of the recordings that share a key, as they first appear.
func groupsOf[K *shape | string](all []recording, key func(recording) K) (groups [][]int) {
	at := map[K]int{}
	for i, r := range all {
		if _, seen := at[key(r)]; !seen {
			at[key(r)], groups = len(groups), append(groups, nil)
		}
		groups[at[key(r)]] = append(groups[at[key(r)]], i)
	}
	return groups
}

func pick(all []recording, indices []int) (some []recording) {
	for _, i := range indices {
		some = append(some, all[i])
	}
	return some
}

// scaled spells a unit of which so many counts make one.
func scaled(unit string, counts float64) string {
	return unit + ", scale: " + strconv.FormatFloat(1/counts, 'g', 9, 64)
}

// givenUnit reads a flag or an answer: one of some units, or the counts that make one of the first. It gives "" for anything
// else.
func givenUnit(text string, units ...string) string {
	if counts, err := strconv.ParseFloat(text, 64); err == nil && counts >= 1e-6 && counts <= 1e9 {
		return scaled(units[0], counts)
	} else if slices.Contains(units, text) {
		return text
	}
	return ""
}

func isAccelUnit(text string) bool { return givenUnit(text, "g", "m/s2", "mg") != "" }

func isGyroUnit(text string) bool { return givenUnit(text, "deg/s", "rad/s", "mdps") != "" }

// setAccelUnits judges the files of one shape together. One that plainly holds gravity in another unit, or none, differs.
func (d *drafter) setAccelUnits(all []recording, each []settings) {
	var withoutGravity setting // for all shapes whose unit only their magnitude tells
	for _, group := range groupsOf(all, func(r recording) *shape { return r.accel.shape }) {
		first := all[group[0]].accel
		magnitude, _ := first.shape.gravity(first.triple)
		unit, hasGravity := d.accelUnit(pick(all, group), magnitude)
		if unit.unsure && !hasGravity {
			withoutGravity = cmp.Or(withoutGravity, unit)
			unit = withoutGravity
		}
		for _, i := range group {
			own, has, level := unit, hasGravity, all[i].accel.level()
			m, variation := gravityIn(all[i].accel.table, all[i].accel.triple, all[i].accel.rate())
			if name, factor := nearGravity(m); factor < 1.15 && (hasGravity || variation < 0.15) &&
				!strings.Contains(unit.value, "scale") &&
				(name != unit.value || !hasGravity) && d.AccelUnit == "" {
				own, has = setting{value: name, evidence: fmt.Sprintf("mean magnitude %.3g, so %s with gravity", m, name)}, true
			} else if hasGravity && level.Whole > 0 && level.Steady < 0.06*magnitude {
				has = false
			}
			each[i]["accel.unit"], each[i]["accel.gravity"] = own, setting{value: "included",
				evidence: fmt.Sprintf("mean magnitude %.3g", level.Steady)}
			if !has {
				each[i]["accel.gravity"] = setting{value: "removed", evidence: fmt.Sprintf("mean magnitude only %.2g", level.Steady)}
			}
		}
	}
	// Columns of gravity are added only if all files have them.
	if !slices.ContainsFunc(all, func(r recording) bool { return r.gravity == nil || r.accel.shape != all[0].accel.shape }) &&
		!slices.ContainsFunc(each, func(s settings) bool { return s["accel.unit"] != each[0]["accel.unit"] }) {
		for i, r := range all {
			each[i]["accel.gravity"] = setting{value: list(r.gravity.keys()), evidence: "these are added to the columns"}
		}
	}
}

func (d *drafter) accelUnit(all []recording, magnitude float64) (_ setting, hasGravity bool) {
	first := all[0]
	name, factor := nearGravity(magnitude)
	isCounts := magnitude > 25 && (name != "mg" || factor > 1.012)
	hasGravity = factor < 1.6 && first.accel.kind != linearAccel || isCounts
	evidence := fmt.Sprintf("mean magnitude %.4g", magnitude)
	switch stated := first.accel.unit; {
	case d.AccelUnit != "":
		return setting{value: givenUnit(d.AccelUnit, "g", "m/s2", "mg"), evidence: "as given"}, hasGravity
	case stated == name && hasGravity, hasGravity && !isCounts:
		return setting{value: name, evidence: evidence + ", so " + name + " with gravity", unsure: factor > 1.45 ||
			isAccelUnit(stated) && stated != name}, true
	case isCounts:
		return d.countsOfGravity(magnitude, evidence), true
	case isAccelUnit(stated):
		return setting{value: stated, evidence: "by the column's name"}, false
	case first.gravity != nil:
		magnitude, _ = first.gravity.shape.gravity(first.gravity.triple)
		name, _ = nearGravity(magnitude)
		return setting{value: name, evidence: "as the columns of gravity are"}, false
	}
	size := lively(all, accelOf)
	if size > 60 {
		return d.askAccelUnit(1000, fmt.Sprintf("magnitude %.4g, with no gravity to measure", size)), false
	}
	s := setting{value: "m/s2", or: "g", unsure: size < 3,
		evidence: fmt.Sprintf("with no gravity, only its magnitude of %.2g tells it", size)}
	// A limb that turns at 1 rad/s accelerates by some m/s², and by a fraction of a g.
	if first.gyro != nil {
		if turning := lively(all, gyroOf); turning > 0.1 && turning < 8 && size < 0.8*turning {
			s.value, s.or = s.or, s.value
		}
	}
	return s, false
}

// countsOfGravity takes a power of two or 1,000 for one g, if the magnitude is near one.
func (d *drafter) countsOfGravity(magnitude float64, evidence string) setting {
	one := math.Exp2(math.Round(math.Log2(magnitude)))
	if math.Abs(magnitude-1000) < math.Abs(magnitude-one) {
		one = 1000
	}
	if math.Abs(magnitude/one-1) > 0.08 {
		return d.askAccelUnit(magnitude, evidence)
	}
	return setting{value: scaled("g", one), evidence: fmt.Sprintf("%s, so %v counts make a g", evidence, one)}
}

func (d *drafter) askAccelUnit(guess float64, evidence string) setting {
	if answer := d.ask("The accelerometer gives counts. How many make one g?"); isAccelUnit(answer) {
		d.AccelUnit = answer
		return setting{value: givenUnit(answer, "g", "m/s2", "mg"), evidence: "as given"}
	}
	d.madeUp = append(d.madeUp, fmt.Sprintf("The scale of %.4g counts to a g is made up: give the true one with --accel-unit.",
		guess))
	return setting{value: scaled("g", guess), evidence: evidence + "; made up, so give --accel-unit", unsure: true}
}

// setGyroUnits measures each user's gyroscope against gravity. One who shows nothing has the unit of the files of that shape.
func (d *drafter) setGyroUnits(all []recording, each []settings) {
	if all[0].gyro == nil {
		return
	}
	factors := make([][]float64, len(all))
	for i, r := range all {
		factors[i] = r.gyroFactors()
	}
	pooled := func(group []int) (some []float64) {
		for _, i := range group {
			some = append(some, factors[i]...)
		}
		return some
	}
	for _, group := range groupsOf(all, func(r recording) *shape { return r.gyro.shape }) {
		unit, isConfirmed := d.gyroUnit(pick(all, group), pooled(group)), len(pooled(group)) >= 2
		for _, i := range group {
			if each[i]["gyro.unit"] = unit; isConfirmed && each[i]["gyro.columns"].unsure {
				each[i]["gyro.columns"] = setting{value: each[i]["gyro.columns"].value, evidence: "these three turn as gravity does"}
			}
		}
	}
	for _, group := range groupsOf(all, func(r recording) string { return cmp.Or(r.user, r.accel.path) }) {
		usual := each[group[0]]["gyro.unit"].value
		if d.GyroUnit != "" || all[group[0]].gyro.unit != "" || strings.Contains(usual, "scale") {
			continue
		}
		own, size := setting{}, lively(pick(all, group), gyroOf)
		if unit, ok := measure.GyroUnit(pooled(group)); ok && len(pooled(group)) >= 3 {
			own = setting{value: unit, evidence: "measured against gravity"}
		} else if usual == "rad/s" && size > 20 {
			own = setting{value: "deg/s", evidence: fmt.Sprintf("magnitude %.3g, too much for rad/s", size)}
		} else if usual == "deg/s" && size < 4 && moves(pick(all, group)) && all[group[0]].user != "" {
			own = setting{value: "rad/s", evidence: fmt.Sprintf("magnitude only %.2g in motion", size), unsure: true}
		}
		for i := 0; i < len(group) && own.value != "" && own.value != usual; i++ {
			each[group[i]]["gyro.unit"] = own
		}
	}
}

// moves reports whether the accelerometer of some recordings shows a fair share of a g of motion.
func moves(all []recording) bool {
	return slices.ContainsFunc(all, func(r recording) bool {
		magnitude, variation := gravityIn(r.accel.table, r.accel.triple, r.accel.rate())
		return variation > 0.07 || magnitude == 0 && r.accel.level().Whole > 1.5
	})
}

func (d *drafter) gyroUnit(all []recording, factors []float64) setting {
	measured, isKnown := measure.GyroUnit(factors)
	stated, size := all[0].gyro.unit, lively(all, gyroOf)
	switch {
	case d.GyroUnit != "":
		return setting{value: givenUnit(d.GyroUnit, "deg/s", "rad/s", "mdps"), evidence: "as given"}
	case isKnown && isGyroUnit(stated) && measured != stated && len(factors) >= 10:
		return setting{value: measured, or: stated, evidence: "measured against gravity, though the column says " + stated,
			unsure: true}
	case isGyroUnit(stated):
		return setting{value: stated, evidence: "by the column's name"}
	case isKnown:
		return setting{value: measured, evidence: "measured against gravity"}
	case size > 1000 || len(factors) >= 5 && median(factors) < 0.01:
		return d.askGyroUnit(factors, size)
	case size > 8:
		return setting{value: "deg/s", evidence: fmt.Sprintf("magnitude %.3g, too much for rad/s", size)}
	}
	return setting{
		value: "rad/s", or: "deg/s", unsure: !moves(all) || size < 0.1,
		evidence: fmt.Sprintf("magnitude %.2g, which in deg/s would be a sensor at rest", size),
	}
}

func (d *drafter) askGyroUnit(factors []float64, size float64) setting {
	if answer := d.ask("The gyroscope gives counts. How many make one deg/s?"); isGyroUnit(answer) {
		d.GyroUnit = answer
		return setting{value: givenUnit(answer, "deg/s", "rad/s", "mdps"), evidence: "as given"}
	}
	counts, how := math.Round(size/60), "made up"
	if len(factors) >= 5 {
		counts, how = math.Round(10*math.Pi/180/median(factors))/10, "only roughly measured against gravity"
	}
	d.madeUp = append(d.madeUp, fmt.Sprintf("The scale of %v counts to a deg/s is %s: give the true one with --gyro-unit.", counts,
		how))
	return setting{value: scaled("deg/s", counts), evidence: how + "; give --gyro-unit", unsure: true}
}
