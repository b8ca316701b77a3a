// Package numeric groups arithmetic that does no I/O and knows no dataset.
//
//   - dsp filters and resamples signals.
//   - matrix and vector have the kernels of the models.
//   - random gives draws that a seed fixes for every release.
package numeric
