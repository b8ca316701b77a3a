// Package run groups the code that shares out work.
//
//   - work runs tasks on the cores of one machine.
//   - memory tells how much memory the program may use.
//   - slurm submits and follows jobs on a cluster.
package run
