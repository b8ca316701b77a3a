// Package configs holds the built-in recipes, one folder a profile, and the list of datasets.
package configs

import "embed"

// Files holds datasets.yaml, paper.yaml, standard.yaml and PROFILE/DATASET.yaml.
//
//go:embed *.yaml */*.yaml
var Files embed.FS
