package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"beaconbench/frame"
	"beaconbench/internal/order"
	"beaconbench/internal/paper/forms"
	"beaconbench/internal/rig/report"
	"beaconbench/internal/rules/beacon"
	"beaconbench/internal/shop"
)

// formFlags reads what a form is filled from, and where it goes.
type formFlags struct {
	flags             *pflag.FlagSet
	code              order.Answers
	records, ids, set []string
	repeat            bool
	output, pdf, size string
	printer           *printerFlags
}

func (a *app) formCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "form [NAME]",
		Aliases: []string{"forms"},
		Short:   "Make a logbook entry, a label, a list of discrepancies or a registration form",
		Long: `Fills in a form from records that passed, from a CODE, or from an ID. Each other
item has a flag. An item that is not known is left blank, to fill in by hand. The
logbook entry, the labels and the placard fill a label of any --paper size. With
no NAME, it lists the forms.`,
		Example: `  beaconbench form label --record 7 -o label.pdf
  beaconbench form logbook-entry --record 7 --total-time 2345.6 --paper 4x6in -o entry.pdf
  beaconbench form israel --record 7 --record 8 --phone 03-5550100 -o israel.pdf
  beaconbench form russia --mark RA-96012 --aircraft-type Ил-96-300 --persons 315
  beaconbench form registration --id B58642B7626B2F1 --set city=Haifa`,
		Args: func(cmd *cobra.Command, args []string) error { return noArguments(cmd, args[min(1, len(args)):]) },
	}
	for _, form := range forms.All() {
		cmd.ValidArgs = append(cmd.ValidArgs, form.Name)
	}
	f := a.addFormFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if len(args) == 0 {
			if len(f.code) > 0 || len(f.records)+len(f.ids) > 0 || f.output+f.pdf != "" {
				return fmt.Errorf("name the form to fill: %s", strings.Join(cmd.ValidArgs, ", "))
			}
			return a.listForms()
		}
		sheet, err := a.fillForm(cmd.Context(), args[0], f)
		if err != nil {
			return err
		}
		return a.deliverSheet(cmd.Context(), sheet, f)
	}
	return cmd
}

func (a *app) addFormFlags(cmd *cobra.Command) *formFlags {
	f, flags := &formFlags{flags: cmd.Flags()}, cmd.Flags()
	flags.StringSliceVar(&f.records, "record", nil, "fill it from record `N`; repeat it for more beacons")
	flags.StringArrayVar(&f.ids, "id", nil, "fill it from a hex `ID` or a whole message; may be repeated")
	flags.BoolVar(&f.repeat, "repeat", false, "make Russia's telegram for an ELT that has moved")
	flags.StringVarP(&f.output, "output", "o", "", "write to `FILE`: text if it ends in .txt, otherwise PDF")
	flags.StringVar(&f.pdf, "pdf", "", "write to the PDF `FILE`")
	paperFlag(cmd, &f.size)
	f.printer = addPrinterFlags(cmd)
	flags.StringArrayVar(&f.set, "set", nil, "set an item as `KEY=VALUE`, where KEY is its flag's name")
	f.code = a.addFields(cmd, order.With(order.Coded)...)
	usages := itemUsages()
	for _, item := range forms.Editable() {
		if name := string(item.Key); flags.Lookup(name) == nil {
			flags.String(name, "", usages[item.Key])
			complete(cmd, name, item.Choices...)
		}
	}
	flags.SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		return pflag.NormalizedName(cmp.Or(itemSpellings[name], name))
	})
	cmd.MarkFlagsMutuallyExclusive("output", "pdf")
	return f
}

// itemSpellings are other names that people try for an item.
var itemSpellings = map[string]string{
	"hex-id": "id", "aircraft-model": "aircraft-type", "colour": "aircraft-colour", "color": "aircraft-colour",
	"aircraft-color": "aircraft-colour", "seats": "persons", "telephone": "phone", "owner-phone": "phone", "owner-email": "email",
	"contact-1": "contact", "contact-address-1": "contact-address", "contact-phone-1": "contact-phone",
}

// itemUsages names each item as the most general form that has it does.
func itemUsages() map[forms.Key]string {
	usages := map[forms.Key]string{}
	for _, item := range forms.Editable() {
		usages[item.Key] = item.Name()
	}
	for _, form := range forms.All() {
		for _, item := range form.Items() {
			if usages[item.Key] != "" && form.Rules == "RU" {
				continue
			}
			if usages[item.Key] = item.Name(); item.Choices != nil {
				usages[item.Key] += " (" + strings.Join(item.Choices, ", ") + ")"
			}
		}
	}
	return usages
}

func (a *app) listForms() error {
	for _, form := range forms.All() {
		if !a.json {
			a.printf("%s\n", hanging(fmt.Sprintf("%-15s", form.Name), form.Summary))
			continue
		}
		out := struct {
			Form    string      `json:"form"`
			Aliases []string    `json:"aliases"`
			Summary string      `json:"summary"`
			Items   []forms.Key `json:"items"`
		}{Form: form.Name, Aliases: form.Aliases, Summary: form.Summary}
		for _, item := range form.Items() {
			out.Items = append(out.Items, item.Key)
		}
		if err := printJSON(a, out); err != nil {
			return err
		}
	}
	return nil
}

func (a *app) fillForm(ctx context.Context, name string, f *formFlags) (*forms.Sheet, error) {
	form, err := forms.Named(name)
	if err == nil && f.repeat {
		form, err = form.Repeat()
	}
	if err != nil {
		return nil, err
	}
	in, err := order.FormInput(a.shop)
	if err != nil {
		return nil, err
	}
	planned := len(f.code) > 0 && len(f.records)+len(f.ids) == 0
	if in.Typed, err = f.typed(planned); err != nil {
		return nil, err
	}
	if planned {
		in.Beacons, err = a.plannedBeacon(form, f.code)
	} else {
		in.Beacons, err = a.namedBeacons(ctx, f)
	}
	if err != nil {
		return nil, err
	}
	return form.Fill(in)
}

// typed gathers the items. Beside a record or an ID, a flag of a CODE can only
// describe the beacon, as --mark does.
func (f *formFlags) typed(planned bool) (map[forms.Key]string, error) {
	flags, typed := f.flags, map[forms.Key]string{}
	for _, item := range forms.Editable() {
		if flag := flags.Lookup(string(item.Key)); flag.Changed {
			typed[item.Key] = flag.Value.String()
		}
	}
	for _, name := range slices.Sorted(maps.Keys(f.code)) {
		key := forms.Key(name)
		if _, describes := typed[key]; !planned && !describes {
			return nil, fmt.Errorf("--%s makes a new code, but --record and --id already supply one. Leave out one or the other", key)
		}
		if planned && name != order.TAC {
			delete(typed, key)
		}
	}
	for _, pair := range f.set {
		key, value, ok := strings.Cut(pair, "=")
		if !ok {
			return nil, fmt.Errorf("--set %q is not KEY=VALUE, as in --set city=Haifa", pair)
		}
		key = strings.ReplaceAll(strings.ToLower(strings.TrimSpace(key)), "_", "-")
		if other := itemSpellings[key]; other != "" && other != "id" {
			key = other
		}
		typed[forms.Key(key)] = value
	}
	return typed, nil
}

// plannedBeacon follows the form's own country and type of beacon, unless told otherwise.
func (a *app) plannedBeacon(form *forms.Form, code order.Answers) ([]forms.Beacon, error) {
	if code[order.Rules] == nil && code[order.Country] == nil {
		code.Set(order.Rules, form.Rules)
	}
	if form.Type == frame.BeaconPLB && code[order.BeaconKind] == nil {
		code.Set(order.BeaconKind, string(beacon.PLB))
	}
	work, err := a.prepare(&order.Order{Kind: order.Encode, Answers: code})
	return []forms.Beacon{forms.FromPlan(work.Plan)}, err
}

func (a *app) namedBeacons(ctx context.Context, f *formFlags) (beacons []forms.Beacon, err error) {
	for _, number := range f.records {
		r, err := a.record(ctx, number)
		if err != nil {
			return nil, err
		}
		b := forms.FromRecord(r)
		// The record itself has been checked, so the form does not depend on the others.
		_ = a.shop.History(ctx, b.Consult)
		beacons = append(beacons, b)
	}
	for _, hex := range f.ids {
		b, err := forms.FromHex(report.Hex(hex))
		if err != nil {
			return nil, fmt.Errorf("--id: %w", err)
		}
		beacons = append(beacons, b)
	}
	if len(beacons) == 0 && f.flags.Changed("record") {
		return nil, errors.New("--record is empty. Enter a record number, or leave it out")
	}
	return beacons, nil
}

func (a *app) deliverSheet(ctx context.Context, sheet *forms.Sheet, f *formFlags) error {
	stock, err := order.StockFor(a.shop, sheet.Form, f.size)
	if err != nil {
		return err
	}
	render := func(w io.Writer) ([]string, error) { return sheet.PDF(w, stock.Options) }
	switch path := cmp.Or(f.pdf, f.output); {
	case path == "" && f.printer.wanted():
	case path == "" || f.output == "-":
		if !a.json {
			a.printf("%s", sheet.Text())
		}
	case strings.EqualFold(filepath.Ext(f.output), ".txt"):
		err = a.writeDocument(path, shop.Text, func(w io.Writer) ([]string, error) {
			_, err := io.WriteString(w, sheet.Text())
			return nil, err
		})
	default:
		err = a.writeDocument(path, shop.PDF, render)
	}
	if err == nil && f.printer.wanted() {
		err = a.sendToPrinter(ctx, f.printer, stock, "the "+strings.ToLower(sheet.Form.Title), render)
	}
	if err != nil {
		return err
	}
	a.reportSheet(sheet)
	if a.json {
		return printJSON(a, sheetJSON(sheet))
	}
	return nil
}

// reportSheet says on standard error what must be seen even if the sheet is not.
func (a *app) reportSheet(sheet *forms.Sheet) {
	if sheet.Simulated {
		a.progress("WARNING: the record is SIMULATED, and the sheet says so.")
	}
	a.warn(allWithFlags(sheet.Warnings)...)
	for _, key := range sheet.LeftOut {
		if key != forms.Key(order.BeaconKind) && key != forms.Key(order.TAC) {
			a.progress("Form %s has no place for --%s, so it was left out.", sheet.Form.Name, key)
		}
	}
	var missing []string
	for _, e := range sheet.Missing() {
		if e.ReadOnly {
			missing = append(missing, string(e.Key))
		} else {
			missing = append(missing, "--"+string(e.Key))
		}
	}
	if len(missing) > 0 {
		a.progress("%s", hanging("Missing: ", strings.Join(missing, ", ")))
	}
}

type formItem struct {
	Key      forms.Key `json:"key"`
	Label    string    `json:"label"`
	Value    string    `json:"value"`
	Optional bool      `json:"optional"`
}

type formOutcome struct {
	Form      string      `json:"form"`
	HexID     string      `json:"hex_id"`
	Simulated bool        `json:"simulated"`
	Items     []formItem  `json:"items"`
	Missing   []forms.Key `json:"missing"`
	Warnings  []string    `json:"warnings"`
	Notes     []string    `json:"notes"`
}

func sheetJSON(sheet *forms.Sheet) formOutcome {
	out := formOutcome{
		Form: sheet.Form.Name, HexID: sheet.ID().String(), Simulated: sheet.Simulated,
		Missing: []forms.Key{}, Warnings: allWithFlags(sheet.Warnings), Notes: sheet.Notes,
	}
	for _, e := range sheet.Entries {
		out.Items = append(out.Items, formItem{e.Key, e.Name(), e.Value, e.Optional})
		if e.Missing() {
			out.Missing = append(out.Missing, e.Key)
		}
	}
	return out
}
