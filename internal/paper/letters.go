package paper

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"

	"beaconbench/internal/history"
	"beaconbench/internal/paper/layout"
	"beaconbench/internal/text/calendar"
	"beaconbench/internal/text/prose"
	"beaconbench/internal/text/sheet"
)

// ErrNoLetters is the error for a list in which no customer has anything due.
var ErrNoLetters = errors.New("no customer has anything due, so there are no reminders to write")

// A customer is whom one reminder goes to.
type customer struct {
	name, phone, email string
	items              []history.DueItem
}

// is reports whether an item is the customer's. Two who share a name are told apart by how they are reached.
func (c *customer) is(item history.DueItem) bool {
	same := func(a, b string) bool { return a != "" && prose.Key(a) == prose.Key(b) }
	differ := func(a, b string) bool { return a != "" && b != "" && !same(a, b) }
	shareOne := same(digits(c.phone), digits(item.Phone)) || same(c.email, item.Email)
	return shareOne || !differ(digits(c.phone), digits(item.Phone)) && !differ(c.email, item.Email)
}

// digits returns the end of a phone number, which is the same with or without its area code.
func digits(phone string) string {
	const local = 7
	all := strings.Join(strings.FieldsFunc(phone, func(r rune) bool { return r < '0' || r > '9' }), "")
	return all[max(len(all)-local, 0):]
}

// customers groups the items, in the order of each customer's first date. The shop's own
// instruments and shelf are nobody's. An aircraft with no known owner is a customer by itself.
func (l DueList) customers() []*customer {
	var all []*customer
	byName := map[string][]*customer{}
	for _, item := range l.Items {
		if item.Owner == "" && item.Craft == "" {
			continue
		}
		key := cmp.Or(prose.Key(item.Owner), "owner of "+item.Craft)
		i := slices.IndexFunc(byName[key], func(c *customer) bool { return c.is(item) })
		if i < 0 {
			c := &customer{name: item.Owner}
			all, byName[key], i = append(all, c), append(byName[key], c), len(byName[key])
		}
		c := byName[key][i]
		c.phone, c.email, c.items = cmp.Or(c.phone, item.Phone), cmp.Or(c.email, item.Email), append(c.items, item)
	}
	return all
}

// Letters writes a reminder for each customer, each beginning on a new page.
func (l DueList) Letters(w io.Writer, o Options) (warnings []string, err error) {
	var letters []layout.Document
	for _, c := range l.customers() {
		letters = append(letters, l.letter(c))
	}
	if letters == nil {
		return nil, ErrNoLetters
	}
	return l.options(o).PDF(w, letters...)
}

func (l DueList) letter(c *customer) layout.Document {
	today := calendar.Of(l.Now)
	to := cmp.Or(c.name, "The owner of "+c.items[0].Whose())
	table := layout.Table{Head: []string{"Due", "Aircraft or vessel", "What", "Beacon serial", "Hex ID"}}
	for _, item := range c.items {
		date := layout.Cell{Text: l.when(item), Style: layout.Strong}
		if item.Days(l.Now) <= 0 {
			date.Style = layout.Alert
		}
		table.Add(date, plain(item.Whose()), plain(item.Words()), plain(item.BeaconSerial), plain(string(item.ID)))
	}
	request := "Please contact us to arrange it."
	if l.Shop.Phone != "" {
		request = "Please call us on " + l.Shop.Phone + " to arrange it."
	}
	blocks := layout.Stack{
		layout.Space(40),
		layout.Paragraph{Text: to, Style: layout.Strong}, layout.Paragraph(plain(prose.List("\n", c.phone, c.email))),
		layout.Space(24),
		layout.Paragraph(plain("Our records show that the following is due on your 406 MHz distress beacons. " + request)),
		layout.Space(8), table, layout.Space(10),
	}
	if slices.ContainsFunc(c.items, func(item history.DueItem) bool { return item.Kind == history.RegistrationDue }) {
		blocks = append(blocks, layout.Paragraph(plain("You can renew a registration yourself, with the beacon registry.")))
	}
	blocks = append(blocks,
		layout.Paragraph(plain("If the work has been done elsewhere, or the beacon is no longer yours, please tell us.")),
		layout.Space(14), layout.Paragraph(plain(prose.List("\n", l.Shop.Name, l.Shop.Address, l.Shop.Phone))))
	return layout.Document{
		Title: "Service reminder", Reference: string(today), Date: l.Now, Issuer: IssuerOf(l.Shop),
		Footer: prose.List(" · ", "Service reminder", to, string(today)), Blocks: blocks, Scale: 1.25,
	}
}

func (l DueList) when(item history.DueItem) string {
	switch {
	case item.Detail != "":
		return "now"
	case item.Days(l.Now) < 0:
		return string(item.Date) + ", overdue"
	}
	return item.When()
}

// MergeSpreadsheet writes a row for each customer, for a mail merge, in the format that a file's ending names.
func (l DueList) MergeSpreadsheet(w io.Writer, ending string) error {
	var rows [][]string
	for _, c := range l.customers() {
		var crafts, due []string
		for _, item := range c.items {
			if item.Craft != "" && !slices.Contains(crafts, item.Whose()) {
				crafts = append(crafts, item.Whose())
			}
			due = append(due, prose.List(": ", cmp.Or(item.Whose(), item.BeaconSerial), item.Words()+", "+l.when(item)))
		}
		rows = append(rows, []string{c.name, c.email, c.phone, strings.Join(crafts, "; "), string(c.items[0].Date), strings.Join(due, "; ")})
	}
	return sheet.Write(w, ending, []string{"owner", "email", "phone", "aircraft", "first_due", "due"}, slices.Values(rows))
}
