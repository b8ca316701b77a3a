package work

// A Progress is told how much of a task is done, from 0 to 1, with a status for people that may be empty. Calls may be
// concurrent. Code that runs several named tasks takes a func(task string) Progress.
type Progress func(done float64, status string)
