package delimited

import (
	"regexp"
	"strings"
)

var (
	// unitSpelling matches a unit in lower case, without brackets, spaces and powers.
	unitSpelling = regexp.MustCompile(`^(` +
		`(milli|micro|nano|[mnuµμ])?(s|secs?|seconds?)|min|h|[km]?hz|ticks?|counts?|lsb|raw|samples?|` +
		`(milli-?|m)?g('?s)?|(c?m|meters?|ft)(/(s|sec|second)s?){0,2}|ms-|` +
		`m?(deg|degs|degrees?|°|º|rad|rads|radians?)(/?(s|sec|second)-?)?|m?dps|rps|rpm|` +
		`[mnuµμ]t|tesla|m?gauss|[hk]?pa|m?bar|(°|º|deg|degrees)[cf]|celsius|[mu]?v|m?a|%|lu?x|db|bpm|km/h|a\.?u\.?|` +
		`[ymdh]{1,4}([-/:.][ymdhsf0]+)+|utc|unix` +
		`)$`)
	unitDecoration = regexp.MustCompile(`[][(){}\s^*·²¹⁻]|[12]\b`)
	noUnit         = regexp.MustCompile(`^(-*|n/?a|none|no_?units?|unitless|units?:?)$`)
)

// holdsUnits reports whether most of a row's cells name a unit, or some do and all stand in brackets.
func (r *sampledRow) holdsUnits() bool {
	units, others, bare := 0, 0, 0
	for _, name := range r.names() {
		switch plain := unitDecoration.ReplaceAllString(strings.ToLower(name), ""); {
		case noUnit.MatchString(plain):
			continue
		case unitSpelling.MatchString(plain) && !numberedName.MatchString(name):
			units++
		default:
			others++
		}
		if name[0] != '[' && name[0] != '(' {
			bare++
		}
	}
	return units > others || units > 0 && bare == 0
}

// numberedName matches names such as a1 and g2, which are no powers of a unit.
var numberedName = regexp.MustCompile(`^\pL\d$`)
