package audit

import (
	"encoding/json"

	"daghar/pipelines"
	"daghar/readers"
)

// readerKeys tells which remedies a recipe's reader takes, and which it already has.
type readerKeys struct {
	hasLayout bool
	skips     map[string]bool // the keys that are set to skip
}

func readerKeysOf(recipe *pipelines.Recipe) (k readerKeys, err error) {
	var whole struct{ Reader json.RawMessage }
	var keys map[string]json.RawMessage
	text, err := recipe.MarshalJSON()
	if err == nil {
		err = json.Unmarshal(text, &whole)
	}
	if err == nil {
		err = json.Unmarshal(whole.Reader, &keys)
	}
	_, noLayout := readers.ParseLayout(recipe.Name(), whole.Reader)
	k.hasLayout, k.skips = noLayout == nil, map[string]bool{}
	for key, value := range keys {
		k.skips[key] = string(value) == `"skip"`
	}
	return k, err
}

// advise adds a finding's remedy to its message, if the reader takes it. Where the recipe has it already, the fault is harmless.
func (k readerKeys) advise(f Finding) Finding {
	switch {
	case !k.hasLayout:
	case k.skips[f.skipKey] && f.onceSkipped != "":
		f.Severity, f.Build = Info, f.onceSkipped
	case f.skipKey != "" && !k.skips[f.skipKey]:
		f.Message += "; add `" + f.skipKey + ": skip` under `reader`"
	case f.remedy != "":
		f.Message += "; " + f.remedy
	}
	return f
}
