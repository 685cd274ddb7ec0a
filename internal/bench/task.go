package bench

import (
	"slices"

	"beaconbench/internal/history"
	"beaconbench/internal/text/prose"
)

// A Task is a kind of job. It is the name of its command, and records store it.
type Task string

// The tasks.
const (
	Inspect Task = "inspect"
	Battery Task = "battery"
	Program Task = "program"
	Verify  Task = "verify"
	Erase   Task = "erase"
	Install Task = "install"
	Remove  Task = "remove"
	Perform Task = "performance"
	// Close and List are no jobs, but leave entries as jobs do.
	Close Task = "close"
	List  Task = "import"
)

// Traits say what a task does. The steps of its job, the checks that apply and
// the fields that its order takes all follow from them. Every job has exactly
// one of the first five.
type Traits uint

// The traits.
const (
	// Examines has no intended code. It asks whether whatever the beacon sends lawfully identifies its craft.
	Examines Traits = 1 << iota
	// Compares holds the beacon against an intended code, without writing.
	Compares
	// Recodes writes the code that the rules give for an aircraft.
	Recodes
	// Erases writes a test code in place of the identity.
	Erases
	// Removes has no self-test. It records that a beacon has left its aircraft.
	Removes

	// Installs is for a beacon that is newly fitted.
	Installs
	// ChangesBattery needs the date on a new battery.
	ChangesBattery
	// Periodic is the recurring inspection, for which the country's checklist is offered.
	Periodic
	// Transmits has the beacon switched on in a shield, in place of a self-test.
	Transmits
)

// A Definition is all that the commands, the screens and paper know of a task.
type Definition struct {
	Task   Task
	Traits Traits
	// Action is what it is to the history, if it is more than a test.
	Action history.Action

	// Title heads its screens. Key opens it from the menu, where Purpose stands beside it.
	Title, Key, Purpose string
	// Brief is its line in the list of commands, and Help explains the command.
	Brief string
	Help  prose.Text
	// Synopsis and Example are the fields that follow the command's name.
	Synopsis, Example prose.Text

	// Work names it on a record. Done is what a logbook entry says of it, beside the self-test.
	Work, Done string
}

// Definitions declares every task, in the order in which they are offered.
var Definitions = []Definition{
	{
		Task:    Inspect,
		Traits:  Examines | Periodic,
		Title:   "Inspect",
		Key:     "i",
		Purpose: "The annual: self-test, coding and checklist",
		Brief:   "Check that a beacon is correctly coded for its aircraft, and record it",
		Help: prose.Parse("Receives the self-test, and passes any coding that identifies the aircraft and that its " +
			"country allows. If the coding does not identify an aircraft, " +
			"the job is incomplete (exit 3) until you use ‹registered› or ‹address›. " +
			"For an EPIRB or a PLB, use ‹mmsi›, ‹call-sign› or ‹registered›. " +
			"For a beacon that is not in an aircraft, use only ‹beacon-serial›. " +
			"Owner and beacon details that you leave out are taken from the aircraft's records."),
		Synopsis: prose.Parse("‹mark TAIL›"),
		Example:  prose.Parse("‹mark N123AB› ‹tester typed:FFFED096E3A05ED97FDFFEA4043783E0F66C›"),
		Work:     "Inspection",
	},
	{
		Task:    Battery,
		Traits:  Examines | ChangesBattery,
		Title:   "Battery",
		Key:     "b",
		Purpose: "Record a battery change, with its self-test",
		Brief:   "Record a battery change, with its self-test",
		Help: prose.Parse("Checks the self-test in the same way as inspect. " +
			"If it passes, the new battery's expiry date replaces the old one in the due list."),
		Synopsis: prose.Parse("‹mark TAIL› ‹battery-expiry DATE›"),
		Example: prose.Parse("‹mark N123AB› ‹battery-expiry 2033-05› " +
			"‹tester typed:FFFED096E3A05ED97FDFFEA4043783E0F66C›"),
		Work: "Battery change and self-test",
		Done: "Battery replaced.",
	},
	{
		Task:    Install,
		Traits:  Examines | Installs,
		Action:  history.Installed,
		Title:   "Install",
		Key:     "n",
		Purpose: "Check a newly installed beacon",
		Brief:   "Check a beacon that is newly installed in an aircraft, and record it",
		Help: prose.Parse("Checks the self-test in the same way as inspect. " +
			"The beacon is recorded on the aircraft, which ends any period without an ELT. " +
			"If ‹beacon-serial› matches a beacon in the records, its model and battery expiry date are filled in."),
		Synopsis: prose.Parse("‹mark TAIL›"),
		Example: prose.Parse("‹mark N123AB› ‹beacon-serial A1› " +
			"‹tester typed:FFFED096E3A05ED97FDFFEA4043783E0F66C›"),
		Work: "Installation and self-test",
		Done: "Beacon installed.",
	},
	{
		Task:    Remove,
		Traits:  Removes,
		Action:  history.Removed,
		Title:   "Remove",
		Key:     "x",
		Purpose: "Record that a beacon was removed from its aircraft",
		Brief:   "Record that a beacon was removed from its aircraft",
		Help: prose.Parse("Makes a signed record with no self-test. If the country limits the time without an ELT, " +
			"the deadline goes on the due list. If the aircraft has several beacons, " +
			"use ‹beacon-serial› or ‹kind› to choose one. The placard and logbook-entry forms are printed from this record."),
		Synopsis: prose.Parse("‹mark TAIL› ‹reason TEXT›"),
		Example:  prose.Parse("‹mark N265KJ› ‹beacon-serial 170-04512› ‹reason repair›"),
		Work:     "Removal",
		Done:     "Beacon removed from the aircraft.",
	},
	{
		Task:    Perform,
		Traits:  Examines | Transmits,
		Title:   "Performance",
		Key:     "o",
		Purpose: "The manufacturer's test, with the ELT on in a shield",
		Brief:   "Run the manufacturer's performance test, with the ELT switched on in a shield",
		Help: prose.Parse("The ELT sends live distress bursts in this job, so it needs ‹shielded›. " + ShieldText + " " +
			"You work the switch when asked. After three minutes of warm-up, the job checks the frequency and power on " +
			"each band, the interval between bursts and the message. Its checklist, named performance, has the audio, " +
			"the current, the reset and the g-switch. It ends by listening, to show that the ELT has stopped. " +
			"Readings that no instrument gives are asked for."),
		Synopsis: prose.Parse("‹mark TAIL› ‹shielded›"),
		Example: prose.Parse("‹beacon-serial A7› ‹beacon-model ME406› ‹shielded› " +
			"‹tester sim› ‹speed 200› ‹answers performance.txt›"),
		Work: "Performance test",
	},
	{
		Task:    Program,
		Traits:  Recodes,
		Action:  history.Coded,
		Title:   "Program",
		Key:     "p",
		Purpose: "Write a new code, and check the self-test",
		Brief:   "Write a code, verify the self-test burst, and record it",
		Help: prose.Parse("Reads the beacon's old code and asks you to confirm. " +
			"It then writes the new code, reads it back, and receives and checks the self-test. " +
			"Every attempt is saved in the records."),
		Synopsis: prose.Parse("CODE ‹programmer DEVICE›"),
		Example:  prose.Parse("‹rules IL› ‹mark 4X-NIV› ‹programmer sim› ‹yes› ‹pdf record.pdf›"),
		Work:     "Program and verify",
		Done:     "Beacon coded with this ID.",
	},
	{
		Task:    Verify,
		Traits:  Compares,
		Title:   "Verify",
		Key:     "v",
		Purpose: "Check a beacon's self-test, without writing to it",
		Brief:   "Check a beacon's self-test burst, and record it",
		Help: prose.Parse("Receives the self-test and checks it against the intended code, without writing. " +
			"Every attempt is saved in the records."),
		Synopsis: prose.Parse("(CODE | ‹expect ID›) ‹tester DEVICE›"),
		Example:  prose.Parse("‹expect ADCC40504000185› ‹tester typed:FFFED0D6E6202820000C29FF51041775302D›"),
		Work:     "Verify",
	},
	{
		Task:    Erase,
		Traits:  Erases,
		Action:  history.Erased,
		Title:   "Erase",
		Key:     "e",
		Purpose: "Erase the identity when an aircraft is deregistered",
		Brief:   "Erase a beacon's identity when its aircraft is deregistered",
		Help: prose.Parse("Replaces the beacon's identity with a test-protocol code that identifies no aircraft, " +
			"confirms it by read-back and by burst, and records it. " +
			"The code keeps the beacon's country, unless you use ‹country›. " +
			"A second-generation beacon keeps its TAC and serial. ‹mark› and ‹rules› are used only in the record."),
		Synopsis: prose.Parse("‹programmer DEVICE›"),
		Example:  prose.Parse("‹programmer sim› ‹yes›"),
		Work:     "Erase",
		Done:     "Identity erased: this is a test code, not for service.",
	},
}

// notes declares the entries that are no jobs.
var notes = []Definition{
	{Task: Close, Action: history.Closed, Title: "Close", Work: "Closing", Done: "Taken off the due list."},
	{
		Task: List, Action: history.Listed, Title: "Import", Work: "Copy of the customer list",
		Done: "Copied from the shop's customer list. Nothing was tested.",
	},
}

// Definition returns what is declared of the task. A record from a later release
// may name one that is not known here, which then has only its name.
func (t Task) Definition() Definition {
	for _, declared := range [][]Definition{Definitions, notes} {
		if i := slices.IndexFunc(declared, func(d Definition) bool { return d.Task == t }); i >= 0 {
			return declared[i]
		}
	}
	return Definition{Task: t, Title: string(t), Work: string(t)}
}

// Has reports whether the task has any of the traits.
func (t Task) Has(traits Traits) bool {
	for i := range Definitions {
		if d := &Definitions[i]; d.Task == t {
			return d.Traits&traits != 0
		}
	}
	return false
}

// Writes reports whether the task changes the beacon's code.
func (t Task) Writes() bool { return t.Has(Recodes | Erases) }

// Examines reports whether the task has the trait [Examines].
func (t Task) Examines() bool { return t.Has(Examines) }

// Erases reports whether the task has the trait [Erases].
func (t Task) Erases() bool { return t.Has(Erases) }
