// Beaconbench codes, programs and verifies 406 MHz distress beacons, and keeps
// a record of each job. Run it with no arguments for its screens, or see
// docs/commands.md for the commands.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	code := run(ctx, newApp(os.Stdin, os.Stdout, os.Stderr), os.Args[1:])
	stop()
	os.Exit(int(code))
}

// An exitCode is part of the contract with scripts. As an error, it is one that
// has been explained already.
type exitCode int

const (
	exitPass       exitCode = 0
	exitFail       exitCode = 1
	exitBadInput   exitCode = 2
	exitIncomplete exitCode = 3
)

func (c exitCode) Error() string { return fmt.Sprintf("exit code %d", int(c)) }

// err returns c as a command's result.
func (c exitCode) err() error {
	if c == exitPass {
		return nil
	}
	return c
}

// A failure is an error of a device or of the disk. Any other error is bad input.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

func failed(err error) error {
	if err == nil {
		return nil
	}
	return failure{err}
}

func run(ctx context.Context, a *app, args []string) exitCode {
	root := a.rootCommand()
	root.SetArgs(args)
	err := root.ExecuteContext(ctx)
	if closing := a.close(); closing != nil {
		if _, explained := errors.AsType[exitCode](err); err == nil || explained {
			err = failed(closing)
		}
	}
	if err == nil {
		return exitPass
	}
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	if errors.Is(err, context.Canceled) {
		a.progress("beaconbench: stopped")
		return exitIncomplete
	}
	a.complain(err)
	if _, ok := errors.AsType[failure](err); ok {
		return exitIncomplete
	}
	return exitBadInput
}
