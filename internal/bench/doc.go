// Package bench runs a job: it reads the old code, writes the new one, reads it
// back, hears the self-test, checks the evidence and keeps the record.
//
// It is the only place that decides pass or fail. Every check is a pure
// function of the evidence, and checks.go lists them all. task.go declares the
// kinds of job.
package bench
