package logbook

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"beaconbench/internal/bench"
)

// Further copies lie in folders that the shop names, on other disks. Each is given whatever
// it lacks of the database, oldest first, and is only ever added to.

// A Copy is how a further copy was found, and left.
type Copy struct {
	Path string
	// Away says why it cannot be used.
	Away error
	// Lacked is how many records and pictures it did not hold, and Lacks how many it still does not.
	Lacked, Lacks int
	// Damaged is set if it has lines that cannot be read, and lacked some of those or the settings.
	// Unread is set if there was no time to read all of it.
	Damaged, Unread bool

	// beyond are its entries that the database does not have, and cloned is set if they are another computer's.
	beyond []held
	cloned bool
	// kin are the other files of its folder that some of those are in.
	kin []string
	// lost are the numbers of the records that are damaged in it, and are not in the database.
	lost []int
	// last is the highest number that it has seen given.
	last int
}

func (c Copy) whole() bool { return c.Away == nil && c.Lacks == 0 && !c.Unread }

// A visit is what is done with a further copy.
type visit struct {
	// afresh reads every line again, and write adds what is lacking.
	afresh, write bool
	// quiet leaves the copy's name as it is, since nobody would hear the news.
	quiet bool
	// inherit takes an old computer's later records for this bench's own.
	inherit bool
	// within is how long it may take, if not zero. A line that is begun is still finished.
	within time.Duration
}

var (
	beforeJob = visit{within: time.Second}
	afterJob  = visit{write: true, within: 3 * time.Second}
)

func (l *Logbook) visit(ctx context.Context, path string, v visit) Copy {
	began, found := time.Now(), Copy{Path: path}
	inTime := func() bool { return v.within == 0 || time.Since(began) < v.within }
	flags := os.O_RDONLY
	if v.write {
		flags = os.O_RDWR | os.O_CREATE | os.O_APPEND
	}
	f, err := l.openRemote(ctx, path, flags)
	if errors.Is(err, fs.ErrNotExist) && !v.write {
		// The folder may be there, with no copy in it yet.
		_, err = within(ctx, func() (fs.FileInfo, error) { return os.Stat(filepath.Dir(path)) })
		f = &remote{}
	} else if err == nil {
		defer f.close()
	}
	if err == nil {
		var c contents
		if !v.afresh {
			c = l.knownContents(path)
		}
		var all stock
		all, err = l.compare(ctx, f, &c, &found, v.write, inTime)
		if v.write && !v.quiet {
			c.Torn = nil
		}
		writeCache(l.listPath(path), &c)
		if err == nil {
			l.addKin(ctx, &found, all, v)
		}
	}
	if inner, ok := errors.AsType[*fs.PathError](err); ok {
		err = inner.Err
	}
	found.Away = err
	return found
}

// listPath returns where a copy's contents are listed.
func (l *Logbook) listPath(path string) string {
	return l.cachePath(fmt.Sprintf("copy-%016x", tagOf(path)))
}

// knownContents returns what has been listed of a copy, which may be nothing.
func (l *Logbook) knownContents(path string) (c contents) {
	if !readCache(l.listPath(path), &c) {
		return contents{}
	}
	return c
}

// compare returns the stock that it has compared the copy with.
func (l *Logbook) compare(ctx context.Context, f *remote, c *contents, found *Copy, write bool, inTime func() bool) (stock, error) {
	end, _ := markAtEnd(f, f.size)
	found.last = end.Last
	whole, err := l.scan(ctx, f, c, inTime)
	found.Unread = !whole
	if err != nil {
		return stock{}, err
	}
	// The stock is taken last, so that it has all that another program here has copied.
	all, err := l.takeStock(ctx)
	if err != nil {
		return stock{}, err
	}
	owed := c.lacks(all)
	found.beyond, found.cloned = c.beyond(all)
	found.lost = c.lost(all, found.beyond)
	found.Lacked, found.Lacks = owed.count(), owed.count()
	found.Damaged = c.Damaged && owed.count() > 0 || c.TornSettings && !c.hasSettings(wrapSettings(l.Settings()))
	if write && whole && !found.cloned {
		err = l.supply(ctx, f, c, owed, end, inTime)
		found.Lacks = c.lacks(owed).count()
	}
	c.Damaged = c.Damaged && found.Lacks > 0
	if errors.Is(err, errShared) {
		// The next visit reads what each has written.
		return all, nil
	}
	return all, err
}

// A delivery is lines on their way to a copy. They are listed once they are on its disk.
type delivery struct {
	to       *remote
	contents *contents
	text     []byte
	lines    []held
}

func (d *delivery) add(line []byte, h held) error {
	d.text = append(append(d.text, '\n'), line...)
	if h.Kind != 0 {
		d.lines = append(d.lines, h.endingIn(line, d.to.size+int64(len(d.text))))
	}
	if len(d.text) < piece {
		return nil
	}
	return d.flush()
}

func (d *delivery) flush() (err error) {
	if d.text == nil {
		return nil
	}
	if err = d.to.append(append(d.text, '\n')); err == nil {
		d.contents.Lines = append(d.contents.Lines, d.lines...)
	}
	d.text, d.lines = nil, nil
	return err
}

// supply adds what is owed, for as long as there is time. A copy that then has everything ends in a mark.
func (l *Logbook) supply(ctx context.Context, f *remote, c *contents, owed stock, end mark, inTime func() bool) error {
	d := delivery{to: f, contents: c}
	for i := range owed.count() {
		if i > 0 && d.text == nil && !inTime() {
			return nil
		}
		line, h, err := l.owedLine(ctx, owed, i)
		if err == nil {
			err = d.add(line, h)
		}
		if err != nil && !errors.Is(err, sql.ErrNoRows) {
			return cmp.Or(d.flush(), l.explain(err))
		}
	}
	settings := wrapSettings(l.Settings())
	changed := settings != nil && !c.hasSettings(settings)
	if changed {
		if err := d.add(pictureLine(settings), heldPicture(settings)); err != nil {
			return err
		}
	}
	owed.mark.Last = max(owed.mark.Last, end.Last)
	if changed || owed.count() > 0 || end != owed.mark && len(c.Lines) > 0 {
		if err := d.add(owed.mark.line(), held{}); err != nil {
			return err
		}
	}
	return d.flush()
}

func (l *Logbook) owedLine(ctx context.Context, owed stock, i int) (line []byte, h held, err error) {
	if i >= len(owed.entries) {
		err = l.db.QueryRowContext(ctx, "SELECT data FROM pictures WHERE sha256 = ?", owed.pictures[i-len(owed.entries)]).Scan(&line)
		return pictureLine(line), heldPicture(line), err
	}
	number := owed.entries[i].number
	err = l.db.QueryRowContext(ctx, "SELECT entry FROM entries WHERE number = ?", number).Scan(&line)
	line = entryLine(number, line)
	h, _ = glance(line)
	return line, h, err
}

// visitAll visits each further copy, and numbers on from the highest record in any.
// news is what is said only once: that the bench has been cloned, or that a record is lost.
func (l *Logbook) visitAll(ctx context.Context, v visit) (copies []Copy, news []string) {
	l.copying.Lock()
	defer l.copying.Unlock()
	visitEach := func(names copyNames) (copies []Copy) {
		for _, path := range names.ownPaths() {
			copies = append(copies, l.visit(ctx, path, v))
		}
		l.numberAfter(copies)
		return copies
	}
	names := namesOf(l.dir, l.Folders())
	copies = visitEach(names)
	news = lostFrom(copies)
	if i := slices.IndexFunc(copies, func(c Copy) bool { return c.cloned }); i >= 0 && v.write && !v.quiet {
		if names, err := names.part(); err == nil {
			l.leave(ctx, copies, names.own)
			return visitEach(names), append(news, fmt.Sprintf("Another computer with this one's name and key also writes to %s. "+
				"This bench now has its own file in that folder, and both are kept. "+
				"If there is no other computer, run beaconbench records restore", copies[i].Path))
		}
	}
	return copies, news
}

// lostFrom tells of the records that are damaged in one copy, and that no other has.
func lostFrom(copies []Copy) (notices []string) {
	for _, c := range copies {
		lost := slices.DeleteFunc(slices.Clone(c.lost), func(number int) bool {
			return slices.ContainsFunc(copies, func(other Copy) bool { return slices.Contains(other.Missing(), number) })
		})
		if len(lost) > 0 {
			return []string{fmt.Sprintf("The backup copy in %s has only a damaged line for %s, and this computer has nothing. "+
				"Look for it in an export or on paper. Its number is not given again", filepath.Dir(c.Path), Named(lost))}
		}
	}
	return nil
}

func (l *Logbook) numberAfter(copies []Copy) {
	for _, c := range copies {
		c.last = slices.Max(append(c.lost, c.last))
		for _, h := range c.beyond {
			c.last = max(c.last, h.Number)
		}
		l.givenElsewhere.Store(max(l.givenElsewhere.Load(), int64(c.last)))
	}
}

// leave tells the bench that keeps the files that the records in them which it lacks are not its own.
func (l *Logbook) leave(ctx context.Context, copies []Copy, name string) {
	for _, c := range copies {
		if f, err := l.openRemote(ctx, c.Path, os.O_WRONLY|os.O_APPEND); err == nil {
			_ = f.append(fmt.Appendf(nil, "\n%s%q}\n", leavingStart, "one bench goes on in "+name+copyEnding)) // At worst, it is warned.
			f.close()
		}
	}
}

// Missing returns the numbers of the records that the copy has and the database does not.
func (c Copy) Missing() (numbers []int) {
	for _, h := range c.beyond {
		if !c.cloned {
			numbers = append(numbers, h.Number)
		}
	}
	slices.Sort(numbers)
	return slices.Compact(numbers)
}

func missingFrom(copies []Copy) (notices []string) {
	for _, c := range copies {
		if numbers := c.Missing(); numbers != nil {
			return []string{fmt.Sprintf("Records are missing on this computer: the backup copy in %s has %s. "+
				"New records are numbered after them. To bring them back, run beaconbench records restore. "+
				"If they are from a clone of this computer, the two benches separate at that one's next job",
				filepath.Dir(c.Path), Named(numbers))}
		}
	}
	return nil
}

// Named names records by their rising numbers, as in "records 3, 9-12".
func Named(numbers []int) string {
	if len(numbers) == 1 {
		return "record " + bench.Runs(numbers)
	}
	return "records " + bench.Runs(numbers)
}
