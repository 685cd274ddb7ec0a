package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"beaconbench/internal/bench"
	"beaconbench/internal/bench/checklist"
)

func (a *app) checklistsCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "checklists [NAME...]",
		Short: "List the inspection checklists, or print a blank answers file",
		Long: `With no name, lists the built-in checklists and the shop's own, which are in the
checklists folder inside the data folder. With names, prints a file to fill in.`,
		Example: `  beaconbench checklists us-91.207 > answers.txt
  beaconbench program --rules US --mark N12345 --programmer sim --checklist us-91.207 --answers answers.txt`,
		ValidArgsFunction: a.completeChecklists,
		RunE: func(_ *cobra.Command, names []string) error {
			shelf := checklist.In(a.shop.Dir)
			if len(names) > 0 && !a.json {
				lists, err := shelf.Get(names...)
				if err == nil {
					a.printf("%s", checklist.Blank(lists...))
				}
				return err
			}
			if len(names) == 0 {
				names = shelf.Names()
			}
			// One file's mistake hides no other checklist.
			var errs []error
			for _, name := range names {
				errs = append(errs, a.listChecklist(shelf, name))
			}
			return errors.Join(errs...)
		},
	}
}

func (a *app) listChecklist(shelf checklist.Shelf, name string) error {
	lists, err := shelf.Get(name)
	if err != nil {
		return err
	}
	l := lists[0]
	if a.json {
		return printJSON(a, l)
	}
	const lead = "%-15s "
	a.printf("%s\n", hanging(fmt.Sprintf(lead, l.Name), l.Title+", "+l.Interval()))
	for _, text := range []string{l.Source, l.File} {
		if text != "" {
			a.printf("%s\n", hanging(fmt.Sprintf(lead, ""), text))
		}
	}
	return nil
}

func (a *app) completeChecklists(*cobra.Command, []string, string) ([]string, cobra.ShellCompDirective) {
	if a.shop == nil {
		return nil, cobra.ShellCompDirectiveNoFileComp
	}
	return checklist.In(a.shop.Dir).Names(), cobra.ShellCompDirectiveNoFileComp
}

// interview puts each item until it is answered. Enter alone answers nothing.
// With an error it returns as much as was answered.
func (c *console) interview(ctx context.Context, l *checklist.List) (bench.Inspection, error) {
	c.progress("%s\nAnswer y, n or n/a, with any note after a comma.", hanging("", l.Title))
	if c.begun == nil {
		c.begun = map[[2]string]checklist.Reply{}
	}
	replies := make([]checklist.Reply, len(l.Items))
	for i, item := range l.Items {
		replies[i] = c.begun[[2]string{l.Name, item.Key}]
	}
	for i, item := range l.Items {
		if replies[i].Result != "" {
			continue
		}
		c.progress("\n%s", hanging(fmt.Sprintf("%d/%d ", i+1, len(l.Items)), item.Question()))
		reply, err := c.askItem(ctx, item)
		if err != nil {
			return l.SoFar(replies), err
		}
		replies[i], c.begun[[2]string{l.Name, item.Key}] = reply, reply
	}
	_, err := l.Answered(replies)
	return l.SoFar(replies), err
}

func (a *app) askItem(ctx context.Context, item checklist.Item) (checklist.Reply, error) {
	for {
		text, err := a.ask(ctx, "> ")
		if errors.Is(err, io.EOF) {
			err = errors.New("the checklist was not finished")
		}
		if err != nil {
			return checklist.Reply{}, err
		}
		reply, err := item.Parse(text)
		if err == nil {
			return reply, nil
		}
		a.progress("%s", hanging("! ", err.Error()))
	}
}
