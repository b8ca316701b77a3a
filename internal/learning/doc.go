// Package learning groups the code that trains and scores models on views.
//
//   - loader loads views.
//   - features turns windows into rows of numbers.
//   - models has the models, and nn the layers and architectures of the nets.
//   - evaluate divides windows by a protocol, and runs the models on them.
//   - results stores and sums up the scores.
package learning
