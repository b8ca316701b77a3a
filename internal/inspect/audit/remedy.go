package audit

import "daghar/internal/ingest/layout"

// advise adds a finding's remedy to its message, if the reader has a layout and so takes one. Where the recipe leaves out copies
// already, equal recordings are harmless.
func advise(f Finding, spec *layout.Spec) Finding {
	switch {
	case spec == nil:
	case f.isCopy && spec.SkipCopies:
		f.Severity, f.Build = Info, "keeps one of them"
	case f.isShared && !spec.SkipCopies:
		f.Message += "; add `copies: skip` under `reader`"
	case f.remedy != "":
		f.Message += "; " + f.remedy
	}
	return f
}
