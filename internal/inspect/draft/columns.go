package draft

import (
	"regexp"
	"slices"
	"strings"

	"daghar/internal/files/delimited"
	"daghar/internal/ingest/layout"
	"daghar/internal/ingest/measure"
)

// The names that columns go by, with their words joined.
var (
	timeName     = regexp.MustCompile(`time|stamp|date|^(t|ts|epoch|elapsed)(s|ms|us|ns|sec)?$|^(milli|micro|nano)?sec|^milli`)
	userName     = regexp.MustCompile(`^(user|subject|subj?|participant|person|volunteer|proband|p)(id|name|no|number)?$|^name$`)
	activityName = regexp.MustCompile(`^(activity|act|label|class|action|annotation|gt)(name|code|label|type)?$`)
	activityID   = regexp.MustCompile(`^(activity|label|class)id$`)
	trialName    = regexp.MustCompile(`^(trial|session|recording|serial|exp|experiment|take|rep|repetition)(id|no|number)?$`)
	startName    = regexp.MustCompile(`^(start|begin|from|onset)|start$`)
	endName      = regexp.MustCompile(`^(end|stop|to$|offset)|end$`)

	gyroName   = regexp.MustCompile(`gyr|rot|ang|omega|^[gwr]$`)
	accelName  = regexp.MustCompile(`acc|^a$|^gf$|force`)
	otherName  = regexp.MustCompile(`mag|grav|att|orient|quat|euler|angle|pos|^[mbq]$`)
	axisInName = regexp.MustCompile(`^(.*?)[^a-z0-9]*([xyz])(?:[^a-z0-9]*axis)?$|^([xyz])[^a-z0-9]*(.+)$`)
)

// A triple is three columns that are the axes of one sensor.
type triple struct {
	family  string // what their names share
	columns []string
	byName  bool // their names or the file's tell what they are
}

// triples finds the sets of x, y and z by name or, failing that, takes the varying numbers three at a time.
func (t *table) triples() (all []triple) {
	for i, c := range t.columns {
		m := axisInName.FindStringSubmatch(layout.Bare(cell(t.header, i)))
		if m == nil || c.numbers == nil {
			continue
		}
		family, axis := m[1]+m[4], int((m[2] + m[3])[0]-'x')
		at := slices.IndexFunc(all, func(tr triple) bool { return tr.family == family })
		if at < 0 {
			at, all = len(all), append(all, triple{family, make([]string, 3), true})
		}
		all[at].columns[axis] = c.name
	}
	if all = slices.DeleteFunc(all, func(tr triple) bool { return slices.Contains(tr.columns, "") }); len(all) > 0 {
		return all
	}
	var varying []string
	for i, c := range t.columns {
		if c.numbers != nil && !c.rises() && !c.isSteady() && &t.columns[i] != t.clock() {
			varying = append(varying, c.name)
		}
	}
	for three := range slices.Chunk(varying[:len(varying)/3*3], 3) {
		all = append(all, triple{columns: three})
	}
	return all
}

// sensors gives the accelerometer and the gyroscope of a table; either may be nil.
func (t *table) sensors() (accel, gyro *triple) {
	hasGravity := func(tr *triple) bool {
		level, _ := measure.LevelOf(t.signal(tr.columns), 50)
		_, ok := level.Gravity()
		return ok
	}
	path := strings.ToLower(t.path)
	gyroFile := strings.LastIndex(path, "gyr") > strings.LastIndex(path, "acc")
	for _, tr := range t.triples() {
		switch {
		case tr.family == "" && strings.Contains(path[strings.LastIndexByte(path, '/')+1:], "magn"):
		case otherName.MatchString(tr.family) && !accelName.MatchString(tr.family):
		case gyroName.MatchString(tr.family), tr.family == "" && (gyroFile && !strings.Contains(path, "acc_gyr") || accel != nil):
			if gyro == nil {
				gyro = &tr
			}
		case accel == nil, !hasGravity(accel) && hasGravity(&tr):
			accel = &tr
		}
	}
	if accel == nil && gyro != nil && gyro.family == "g" && hasGravity(gyro) {
		return gyro, nil
	}
	return accel, gyro
}

// clock gives the column of stamps, or nil.
func (t *table) clock() *column {
	isTime := func(c column) bool { return c.numbers != nil || delimited.IsDate(c.texts[0]) }
	for _, named := range []bool{true, false} {
		for i, c := range t.columns {
			switch {
			case named && timeName.MatchString(strings.Join(c.words, "")) && isTime(c):
			case !named && (delimited.IsDate(c.texts[0]) || c.rises() && c.numbers[1]-c.numbers[0] != 1):
			default:
				continue
			}
			return &t.columns[i]
		}
	}
	return nil
}

// labelColumns gives the columns of the user, the activity and the trial, by those words. With no header, it can only
// go by their look.
func (t *table) labelColumns() map[string]*column {
	found := map[string]*column{"user": t.named(userName), "activity": t.named(activityName), "trial": t.named(trialName)}
	if found["activity"] == nil {
		found["activity"] = t.named(activityID)
	}
	for i, c := range t.columns {
		switch {
		case !c.isSteady() || &t.columns[i] == t.clock():
		case found["activity"] == nil && slices.ContainsFunc(c.texts, isActivity):
			found["activity"] = &t.columns[i]
		case t.header != nil:
		case found["user"] == nil && i < len(t.columns)-1:
			found["user"] = &t.columns[i]
		case found["activity"] == nil:
			found["activity"] = &t.columns[i]
		}
	}
	return found
}

// isIntervals reports whether the table gives activities a start and an end.
func (t *table) isIntervals() bool {
	return t.named(startName) != nil && t.named(endName) != nil && t.labelColumns()["activity"] != nil
}
