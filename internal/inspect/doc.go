// Package inspect groups the commands that look at data for a person.
//
//   - draft writes a recipe for unknown files: daghar init.
//   - audit finds faults in raw data.
//   - report shows views on one page, with t-SNE and MMD.
package inspect
