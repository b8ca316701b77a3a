// Package run groups the code that shares out work.
//
//   - work runs tasks on the cores of one machine.
//   - slurm submits and follows jobs on a cluster.
package run
