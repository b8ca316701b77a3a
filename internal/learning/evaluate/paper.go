package evaluate

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"

	"daghar/configs"
	"daghar/internal/learning/loader"
	"daghar/internal/learning/results"
	"daghar/internal/views/view"
)

// paperFigures holds the numbers that the DAGHAR paper reports. Each list is in the order of Datasets.
type paperFigures struct {
	Datasets []string
	Windows  map[string][]float64 // by part
	Accuracy map[string][]float64 // by view, protocol, domain and model
}

func loadPaper() (p paperFigures, err error) {
	text, err := configs.Files.ReadFile("paper.yaml")
	if err == nil {
		err = yaml.Unmarshal(text, &p)
	}
	return p, err
}

// covers reports whether data is comparable with the paper's: built by the published profile or by the authors, with the
// same channels, and with window counts within 2% of theirs.
func (p paperFigures) covers(c *loader.Data) bool {
	for _, e := range c.Entries {
		i := slices.Index(p.Datasets, e.Dataset)
		if i < 0 || e.Recipe != nil && e.Profile() != "published" {
			return false
		}
		for part, counts := range p.Windows {
			rows := c.Where(func(w loader.Window) bool { return w.Dataset == e.Dataset && w.Part == part })
			if math.Abs(float64(len(rows))/counts[i]-1) > 0.02 {
				return false
			}
		}
	}
	return slices.Equal(c.Shape.Channels, view.StandardChannels()) && (len(c.Entries) == 1 || len(c.Entries) == len(p.Datasets))
}

// The paper does not say how long it trained, so these options leave a model comparable.
var trainingOption = regexp.MustCompile(`:(epochs|patience|batch)=\d+`)

// accuracy gives the paper's figure for a cell from 0 to 1, or 0 if it has none.
func (p paperFigures) accuracy(c results.Cell) float64 {
	model := trainingOption.ReplaceAllString(strings.ToLower(c.Model), "")
	if cells := p.Accuracy[strings.Join([]string{c.View, c.Protocol, c.Domain, model}, " ")]; cells != nil {
		return math.Round(10*cells[slices.Index(p.Datasets, c.Dataset)]) / 1000
	}
	return 0
}
