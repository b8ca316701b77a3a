package audit

import (
	"daghar/internal/names"
	"daghar/internal/views/pipeline"
)

// judgeDominance finds a user with more than half of a class, and with over twice an equal share.
func judgeDominance(in *pipeline.Inspection) (findings []Finding) {
	c := countWindows(in)
	for class, counts := range c.counts {
		total := 0
		for _, n := range counts {
			total += n
		}
		for user, n := range counts {
			if 2*n > total && n*len(c.users) > 2*total {
				findings = append(findings, Finding{Severity: Warning, User: user}.saying("picks the split that starves no part",
					"user %s holds %d%% of the %s of %s", user, 100*n/total, names.Count(total, "window"), in.Classes[class]))
			}
		}
	}
	return findings
}
