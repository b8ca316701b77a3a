// Package datasets groups what concerns the public datasets, apart from reading them.
//
//   - catalog lists them, with their recipes, addresses and credit.
//   - fetch downloads them.
//   - sample makes up data in their layouts.
package datasets
