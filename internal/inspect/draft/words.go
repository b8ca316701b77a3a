package draft

import (
	"regexp"
	"slices"
	"strings"
)

var word = regexp.MustCompile(`\p{Lu}+\p{Ll}*|\pL+?\p{Ll}*|[0-9]+`)

// wordsOf divides a text at separators, digits and capitals, and gives the words in lower case.
func wordsOf(text string) []string {
	words := word.FindAllString(text, -1)
	for i := range words {
		words[i] = strings.ToLower(words[i])
	}
	return words
}

func joined(text string) string { return strings.Join(wordsOf(text), "") }

func setOf(words string) map[string]bool {
	set := map[string]bool{}
	for w := range strings.FieldsSeq(words) {
		set[w] = true
	}
	return set
}

// circumstances say how, where or with what something was recorded. They name neither a person nor an activity.
var circumstances = setOf(`
	train training test testing val valid validation dev eval holdout left right l r lf rf lh rh both wrist ankle waist hip
	chest thigh arm leg hand foot head back pocket belt shin knee forearm neck torso trunk bag shoe front phone smartphone
	iphone android ios smartwatch device sensor sensors imu mpu acc accel accelerometer gyro gyroscope mag raw data dataset
	datasets log logs file files csv txt json export output input sample samples recording recordings rec record session
	sessions ses trial trials take round rep set exp experiment part seg segment day week morning afternoon evening night monday
	tuesday wednesday thursday friday saturday sunday old new final copy backup all full combined merged clean cleaned processed
	filtered labeled labelled unlabeled unlabelled misc temp tmp first second third before after pre post slow fast normal
	medium long short big small good bad high low variable inside outside indoor outdoor indoors outdoors home lab male female
	hz min sec`)

// firstNames are common ones of several languages. They only tip the balance between two readings of a path.
var firstNames = setOf(`
	aaron abdul adam ahmed aisha alan alberto alex alexander ali alice amir amit amy ana andre andrea andrew andy ann anna anne
	anton antonio arjun ben bo bob brian bruno carl carla carlos carol charlie chen chloe chris christian claire clara cy dan
	daniel dave david diego dmitri ed elena eli elif emily emma eric erik eva eve fabian fatima felix francesco frank fred
	gabriel george giulia greg hannah hans harry hassan helen henry hugo ian igor isabel ivan jack jacob jake james jan jane
	jason javier jean jeff jen jessica jim joao joe john jonas jorge jose josh juan julia julian jun karen kate ken kevin kim
	lars laura lea lee leo leon li lily lin linda lisa luca lucas lucy luis lukas luke marc marco maria marie mario mark marta
	martin martina mary matt matteo max maya mehmet mei mia michael miguel mike ming mohamed muhammad nathan nick nico nina noah
	olga oliver olivia omar oscar pablo paolo patrick paul pedro peter philip pierre priya rachel rafael rahul raj ravi richard
	rob robert rohan rosa ryan sam samuel sara sarah scott sean sebastian simon sofia sophie stefan steve sven ted thomas tim
	tina tom tony victor wei will william yan yang yuki yusuf zoe`)

// The words before a number that tell what it counts.
var (
	countsUsers = regexp.MustCompile(`^(users?|usr|u|subj(ects?)?|sub|sbj|p|pid|` +
		`participants?|person|proband|volunteer|patient)$`)
	mayCountUsers    = regexp.MustCompile(`^(s|id)$`)
	countsOthers     = regexp.MustCompile(`^(trial|session|ses|take|round|rep|set|exp|day|part|run|rec|recording|test|t|r)$`)
	countsActivities = regexp.MustCompile(`^(activity|act|a|label|class|action|gesture|exercise)$`)
)

// What the words of a path or a tag say of the sensor in a file.
var sensorWords = []struct {
	kind sensorKind
	*regexp.Regexp
}{
	{linearAccel, regexp.MustCompile(`^(lin(ear)?(acc.*)?|lacc?m?|useracc.*)$`)},
	{accelerometer, regexp.MustCompile(`^(acc(el.*|ler.*|[lms]|data)?|acl)$`)},
	{gyroscope, regexp.MustCompile(`^(gyr.*|giro.*)$`)},
	{gravityVector, regexp.MustCompile(`^(grav(ity)?|grvm?)$`)},
	{otherSensor, regexp.MustCompile(`^(mag(n.*|m)?|compass|rot[mv]?|rotation|ori(ent.*)?|quat.*|euler|` +
		`attitude|baro.*|gps|location)$`)},
}

// sensorIn gives the sensor that a text names, and the word for it. A text that names both of the two that matter names neither.
func sensorIn(text string) (kind sensorKind, name string) {
	words := wordsOf(text)
	var kinds []sensorKind
	for _, s := range sensorWords {
		if i := slices.IndexFunc(words, s.MatchString); i >= 0 {
			if kinds = append(kinds, s.kind); name == "" {
				kind, name = s.kind, words[i]
			}
		}
	}
	if slices.Contains(kinds, accelerometer) && slices.Contains(kinds, gyroscope) {
		return unknownSensor, ""
	}
	if last := len(words) - 1; kinds == nil && last >= 0 {
		if kind := map[string]sensorKind{"a": accelerometer, "g": gyroscope}[words[last]]; kind != unknownSensor {
			return kind, words[last]
		}
	}
	return kind, name
}
