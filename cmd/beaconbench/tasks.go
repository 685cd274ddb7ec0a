package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/order"
)

// jobCommands are the commands that do a job and record it: one for each task.
func (a *app) jobCommands() []*cobra.Command {
	var commands []*cobra.Command
	for _, task := range bench.Definitions {
		commands = append(commands, a.jobCommand(task))
	}
	return commands
}

func (a *app) jobCommand(task bench.Definition) *cobra.Command {
	cmd := &cobra.Command{
		Use:     fmt.Sprintf("%s %s", task.Task, withFlags(task.Synopsis)),
		Short:   task.Brief,
		Long:    hanging("", withFlags(task.Help)),
		Example: fmt.Sprintf("  beaconbench %s %s", task.Task, withFlags(task.Example)),
	}
	o := a.addOrder(cmd, order.Job(task.Task))
	technician := &console{app: a}
	if task.Task.Writes() {
		cmd.Flags().BoolVarP(&technician.agreed, "yes", "y", false, "Write without asking")
	}
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		o.ConfirmsOnStdin, o.Unattended = !technician.agreed, !isTerminal(a.stdin)
		work, err := a.prepare(o)
		if err != nil {
			return err
		}
		return technician.do(cmd.Context(), work)
	}
	return cmd
}
