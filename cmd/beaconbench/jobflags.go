package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"beaconbench/frame"
	"beaconbench/internal/bench"
	"beaconbench/internal/bench/limits"
	"beaconbench/internal/rig"
	"beaconbench/internal/rig/readings"
)

// jobFlags reads what program, verify and erase share.
type jobFlags struct {
	devices *deviceFlags
	details detailFlags
	job     bench.Job

	yes, wait, print                  bool
	checklists                        []string
	answers, pdf, paper, printer      string
	stage, label, registered, channel string
	position, feed, feedFormat        string
	feedBaud                          int
	readings                          map[string]*string
}

// addJobFlags adds a job's flags after those of its code.
func addJobFlags(cmd *cobra.Command, task bench.Task) *jobFlags {
	j, flags := &jobFlags{job: bench.Job{Task: task}}, cmd.Flags()
	cmd.SetUsageFunc(usageByHeading)
	fileUnder(cmd, "Code")

	j.devices = addDeviceFlags(cmd, task != bench.Verify)
	flags.StringVar(&j.feed, "feed", "", "send --position to the beacon's navigation input on `PORT`")
	flags.StringVar(&j.feedFormat, "feed-format", "nmea", "the `FORMAT` of that input: nmea or aviation")
	flags.IntVar(&j.feedBaud, "feed-baud", 0, "its `RATE`, if not the format's usual one")
	flags.StringVar(&j.devices.setup.Homer, "homer-signal", "", "after the burst, measure the homer through `RADIO`: audio:, iq: or rtltcp:")
	flags.Var((*hertz)(&j.devices.setup.HomerCenter), "homer-center", "the frequency in `HZ` to which that radio is tuned")
	complete(cmd, "feed-format", "nmea", "aviation")
	fileUnder(cmd, "Devices")

	if task != bench.Verify {
		flags.BoolVarP(&j.yes, "yes", "y", false, "write without asking")
	}
	flags.IntVar(&j.job.Bursts, "bursts", 1, "hear `N` bursts from a live device; of a file, all are judged")
	j.job.Timeout = bench.DefaultTimeout
	flags.Var((*period)(&j.job.Timeout), "timeout", "wait this `TIME` for each burst: seconds, or such as 3m")
	flags.BoolVar(&j.job.Shielded, "shielded", false, "the beacon is in a shielded enclosure, so a live burst is no alarm")
	flags.BoolVar(&j.wait, "wait-for-window", false, "begin in the first five minutes of the hour, where the country's rule has that window")
	flags.StringVar(&j.channel, "channel", "", "judge the frequency against this `CHANNEL` (a letter, or MHz), not the nearest")
	flags.StringVar(&j.stage, "stage", string(bench.OnBench), "the `STAGE`: bench, or installed in the aircraft")
	flags.StringVar(&j.label, "label", "", "the `ID` on the beacon's label, to compare")
	flags.StringVar(&j.registered, "registered", "", "the `ID` in the register, to compare")
	flags.StringVar(&j.position, "position", "", "compare the burst's position with `LAT,LON`")
	flags.StringSliceVar(&j.checklists, "checklist", nil, "answer the checklist `NAME` (see the command checklists); may be repeated")
	flags.StringVar(&j.answers, "answers", "", "take the checklists' answers from `FILE`, or from standard input if it is -")
	complete(cmd, "stage", bench.OnBench, bench.Installed)
	fileUnder(cmd, "Job")

	j.details.add(flags)
	flags.StringVar(&j.pdf, "pdf", "", "also write the record to the PDF `FILE`")
	paperFlag(cmd, &j.paper)
	flags.BoolVar(&j.print, "print", false, "also send the record to the system's printer")
	flags.StringVar(&j.printer, "printer", "", "send it to the printer `NAME`, not the usual one")
	fileUnder(cmd, "Record")

	j.readings = map[string]*string{}
	for _, item := range readings.Items {
		j.readings[item.Name] = flags.String(item.Name, "", fmt.Sprintf("a typed `READING` of the %s, such as %q", item.Label, item.Example))
	}
	fileUnder(cmd, "Readings")
	return j
}

// resolve checks the flags, and returns the job without its code and checklists.
func (j *jobFlags) resolve(a *app) (job bench.Job, err error) {
	job = j.job
	settings, err := a.shop.CheckedSettings()
	if err != nil {
		return job, err
	}
	if job.Details, err = j.details.resolve(a.shop, settings); err != nil {
		return job, err
	}
	details := &job.Details
	details.Stage = bench.Stage(j.stage)
	switch {
	case details.Stage != bench.OnBench && details.Stage != bench.Installed:
		return job, fmt.Errorf("--stage %q is neither bench nor installed", j.stage)
	case job.Bursts < 1 || job.Bursts > bench.MaxBursts:
		return job, fmt.Errorf("--bursts %d is out of range: give 1 to %d", job.Bursts, bench.MaxBursts)
	}
	if details.Label, err = idFlag("label", j.label, frame.ParseIDAsWritten); err != nil {
		return job, err
	}
	if details.Registered, err = idFlag("registered", j.registered, frame.ParseIDAsWritten); err != nil {
		return job, err
	}
	if job.Channel, err = limits.ParseChannel(j.channel); err != nil {
		return job, err
	}
	job.Typed, err = readings.ParseAll(func(name string) string { return *j.readings[name] }, func(_ string, err error) error { return err })
	if err == nil && j.pdf != "" {
		err = a.checkOutput(j.pdf, pdfFile)
	}
	return job, err
}

// setup checks the flags of the equipment.
func (j *jobFlags) setup(a *app) (rig.Setup, error) {
	setup, err := j.devices.resolve(a)
	if err != nil {
		return setup, err
	}
	if strings.HasSuffix(setup.Tester, ":-") && j.job.Task != bench.Verify && (!j.yes || setup.Programmer == "guided") {
		return setup, errors.New("standard input cannot be the tester and answer questions too. Give --yes, or read the bursts from a file")
	}
	if j.answers == "-" && (strings.HasSuffix(setup.Tester, ":-") || j.job.Task != bench.Verify && !j.yes || setup.Programmer == "guided" || setup.Tester == "typed") {
		return setup, errors.New("standard input is needed for the tester or for questions. Give --answers a file")
	}
	if setup.Feed, err = rig.ParseFeed(j.position, j.feed, j.feedFormat); setup.Feed != nil {
		setup.Feed.Baud = j.feedBaud
	}
	return setup, err
}

func idFlag(name, text string, parse func(string) (frame.ID, error)) (frame.ID, error) {
	if text == "" {
		return frame.ID{}, nil
	}
	id, err := parse(text)
	if err != nil {
		return id, fmt.Errorf("--%s: %w", name, err)
	}
	return id, nil
}
