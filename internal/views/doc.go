// Package views groups the code that turns recordings into view folders, and checks and packs those.
//
//   - pipeline reads recipes, runs their steps, cuts windows, and draws the split and the balance.
//   - builder runs recipes, whole or in shards, and writes their views.
//   - view reads and writes the files of a view.
//   - manifest records what each view was made from.
//   - outdir moves finished views into the output folder.
//   - verify checks a folder of views, and compares two.
//   - release packs views for publication.
package views
