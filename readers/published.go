package readers

import (
	"daghar/internal/ingest"
	"daghar/internal/ingest/formats"
	"daghar/internal/ingest/published"
	"daghar/internal/ingest/stream"
)

// A profile is a way to read: that of the formats themselves, or that of the DAGHAR paper's generator.
type profile struct {
	list     ingest.Lister
	handling func(stream.Timing) Handling
}

func (o Options) profile() profile {
	if o.Published {
		return profile{published.List, func(stream.Timing) Handling { return AsPublished }}
	}
	return profile{formats.Format.List, handlingOf}
}
