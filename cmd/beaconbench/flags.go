package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"beaconbench/internal/order"
	"beaconbench/internal/paper"
	"beaconbench/internal/rig"
	"beaconbench/internal/text/prose"
)

// An answer is the flag of one field of an order.
type answer struct {
	field *order.Field
	to    order.Answers
}

func (a answer) String() string { return a.to.Get(a.field.Name) }

func (a answer) Type() string { return cmp.Or(a.field.Placeholder, "bool") }

func (a answer) Set(text string) error {
	if a.field.IsSwitch() {
		on, err := strconv.ParseBool(text)
		if err != nil {
			return err
		}
		text = strconv.FormatBool(on)
	}
	if !a.field.Is(order.Repeatable) {
		a.to[a.field.Name] = nil
	}
	a.to[a.field.Name] = append(a.to[a.field.Name], text)
	return nil
}

// flagAliases are other names that people try for a flag.
var flagAliases = map[string]string{
	tailAlias: string(order.Mark), "vessel-name": "vessel", "battery-part-number": "battery-part",
	"hydrostatic-release": string(order.ReleaseExpiry), "hru-expiry": string(order.ReleaseExpiry),
}

// acceptAliases has a command, and all beneath it, take those names.
func acceptAliases(cmd *cobra.Command) {
	own := map[string]string{}
	for alias, name := range flagAliases {
		if cmd.Flags().Lookup(name) != nil {
			own[alias] = name
		}
	}
	if others := cmd.Flags().GetNormalizeFunc(); len(own) > 0 {
		cmd.Flags().SetNormalizeFunc(func(set *pflag.FlagSet, name string) pflag.NormalizedName {
			return others(set, cmp.Or(own[name], name))
		})
	}
	for _, child := range cmd.Commands() {
		acceptAliases(child)
	}
}

const tailAlias = "tail"

// addFields gives a command a flag for each field, and returns where their answers go.
func (a *app) addFields(cmd *cobra.Command, fields ...*order.Field) order.Answers {
	answers := order.Answers{}
	cmd.Flags().SortFlags = false
	for _, f := range fields {
		usage := f.Help
		if f.Choices != nil && len(f.Choices) <= 5 {
			usage += " (" + strings.Join(f.Choices, ", ") + ")"
		}
		if f.Name == order.Mark {
			usage += "; --" + tailAlias + " is the same"
		}
		if f.Is(order.Repeatable) {
			usage += "; may be repeated"
		}
		flag := cmd.Flags().VarPF(answer{f, answers}, string(f.Name), "", usage)
		if f.IsSwitch() {
			flag.NoOptDefVal, flag.DefValue = "true", "false"
		}
		if f.Choices != nil {
			complete(cmd, string(f.Name), f.Choices...)
		}
	}
	return answers
}

// addOrder gives a command the flags of a kind of order, with help that leads with the few that are usual.
func (a *app) addOrder(cmd *cobra.Command, kind order.Kind) *order.Order {
	cmd.Args = noArguments
	cmd.SetUsageFunc(func(*cobra.Command) error {
		headings, sets := []string{"Common flags"}, map[string]*pflag.FlagSet{}
		cmd.LocalFlags().VisitAll(func(flag *pflag.Flag) {
			heading := headings[0]
			if f := order.Named(order.Name(flag.Name)); f != nil && !kind.UsuallyNeeds(f) {
				heading = f.Group.Title
			}
			if sets[heading] == nil {
				sets[heading] = pflag.NewFlagSet(heading, pflag.ContinueOnError)
				sets[heading].SortFlags = false
				headings = append(headings, heading)
			}
			if flag.Name != "help" {
				sets[heading].AddFlag(flag)
			}
		})
		cmd.Printf("Usage:\n  %s\n\nExamples:\n%s\n", cmd.UseLine(), cmd.Example)
		for i, heading := range headings {
			if slices.Index(headings, heading) == i {
				cmd.Printf("\n%s:\n%s", heading, sets[heading].FlagUsagesWrapped(lineWidth))
			}
		}
		if kind.UsesDevices() {
			cmd.Printf("\n%s\n", hanging("Programmers: ", rig.Programmer.Choices()))
			cmd.Printf("%s\n", hanging("Testers:     ", rig.Tester.Choices()))
		}
		cmd.Printf("\nGlobal Flags:\n%s", cmd.InheritedFlags().FlagUsagesWrapped(lineWidth))
		return nil
	})
	return &order.Order{Kind: kind, Answers: a.addFields(cmd, kind.Fields()...), Stdin: a.stdin}
}

// prepare returns an order's work, or its faults by their flags.
func (a *app) prepare(o *order.Order) (*order.Work, error) {
	work, faults := o.Prepare(a.shop)
	var errs []error
	for _, fault := range faults {
		errs = append(errs, byFlag(fault, o.Answers))
	}
	return work, errors.Join(errs...)
}

// byFlag puts before a fault the flag that was given wrongly, unless it says so itself.
func byFlag(err error, given order.Answers) error {
	name := order.FieldOf(err)
	switch {
	case given[name] == nil, prose.Of(err).Mentions(string(name)):
		return err
	case strings.HasPrefix(err.Error(), string(name)+` "`):
		// The message begins with the field's own name, which need not be said twice.
		return fmt.Errorf("--%w", err)
	}
	return fmt.Errorf("--%s: %w", name, err)
}

func paperFlag(cmd *cobra.Command, size *string) {
	cmd.Flags().StringVar(size, "paper", "", "the paper `SIZE`: a4, letter, or such as 4x6in or 62x100mm")
	complete(cmd, "paper", paper.A4, paper.Letter)
}
