// Package learning groups the code that trains and scores models on views.
//
//   - loader reads built views into memory.
//   - features turns windows into rows of numbers.
//   - models has the models, and nn the layers and architectures of the nets.
//   - evaluate splits the windows by a protocol, then trains and scores the models.
//   - results stores and summarizes the scores.
//   - trained trains a net on whole views, and keeps it in a file.
//   - predict labels raw recordings with such a net.
package learning
