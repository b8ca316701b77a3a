// Package version names this release.
package version

// Program is the version that --version prints. It is a constant, so that every way of building the same source
// gives the same output.
const Program = "0.3.0"
