package logbook

import (
	"bufio"
	"bytes"
	"context"
	"database/sql"
	"encoding/json"
	"errors"
	"hash/crc32"
	"hash/fnv"
	"io"
	"regexp"
	"slices"
	"strconv"
	"time"

	"beaconbench/internal/shop/proof"
	"beaconbench/internal/text/picture"
)

// The contents of a further copy are listed in the cache, so that a job reads only what
// has been added to it, and goes on from its last whole line. The list can always be made again.

// A tag stands for a longer name, such as a digest.
type tag uint64

func tagOf[Text string | []byte](text Text) tag {
	h := fnv.New64a()
	_, _ = h.Write([]byte(text)) // A hash takes all.
	return tag(h.Sum64())
}

type lineKind byte

const (
	anEntry lineKind = iota + 1
	aPicture
	theSettings
	// aLeaving says that another bench has written above it, and now has a file of its own.
	aLeaving
)

const leavingStart = `{"left":`

// A held is a sound line of a copy.
type held struct {
	Kind lineKind
	// End is the offset after it, and Tail the checksum of the bytes before that.
	End  int64
	Tail uint32

	Digest, Job, Previous, Signer tag
	Number, Save                  int
	// Started is when its job began, in milliseconds.
	Started int64
}

// tailBytes reach into an entry's signature. Every line is longer.
const tailBytes = 32

func (h held) endingIn(line []byte, end int64) held {
	h.End, h.Tail = end, crc32.ChecksumIEEE(line[max(len(line)-tailBytes, 0):])
	return h
}

// isIn reports whether a file still has the line.
func (h held) isIn(f *remote) (bool, error) {
	if h.End > f.size {
		return false, nil
	}
	tail := make([]byte, min(tailBytes, h.End))
	_, err := f.ReadAt(tail, h.End-int64(len(tail)))
	return crc32.ChecksumIEEE(tail) == h.Tail, err
}

var (
	numberStart = regexp.MustCompile(`^\{"(?:number|last)":(\d{1,9}),`)
	entryStart  = regexp.MustCompile(`^(?:\{"number":(\d+),"entry":)?\{"signed":\{"format":\d+,"number":\d+,"job":"(\w+)","save":(\d+)(?:,"previous":"(\w+)")?`)
	entryEnd    = regexp.MustCompile(`"sha256":"(\w+)","key":"([^"]+)","signature":"[^"]+"\}\}$`)
)

// glance returns what an entry's line says of itself, unchecked. job is empty if it is no such line.
func glance(line []byte) (h held, job string) {
	const startBytes, endBytes = 256, 240
	start := entryStart.FindSubmatch(line[:min(len(line), startBytes)])
	if start == nil {
		return h, ""
	}
	h = held{Kind: anEntry, Job: tagOf(start[2]), Previous: tagOf(start[4])}
	h.Number, _ = strconv.Atoi(string(start[1])) // An export's line has none.
	h.Save, _ = strconv.Atoi(string(start[3]))
	if end := entryEnd.FindSubmatch(line[max(len(line)-endBytes, 0):]); end != nil {
		h.Digest, h.Signer = tagOf(end[1]), tagOf(end[2])
	}
	return h, string(start[2])
}

// startOf returns when the job of an entry's line began, in milliseconds.
func startOf(line []byte) int64 {
	_, rest, _ := bytes.Cut(line, []byte(`"started":"`))
	text, _, _ := bytes.Cut(rest, []byte(`"`))
	started, _ := time.Parse(time.RFC3339, string(text)) // Every record has it.
	return started.UnixMilli()
}

func heldPicture(data []byte) held {
	if isSettings(data) {
		return held{Kind: theSettings, Digest: tagOf(data)}
	}
	return held{Kind: aPicture, Digest: tagOf(picture.Digest(data))}
}

// contents are what is known of one copy.
type contents struct {
	Lines []held
	// Damaged is set if a line that cannot be read has been met since the copy last had everything.
	Damaged bool
	// Torn are the numbers that such lines begin with, and TornSettings is set if the last settings are in one.
	Torn         []int
	TornSettings bool
}

// trim forgets the lines that the file no longer has. It looks further back at each miss.
func (c *contents) trim(f *remote) error {
	c.Lines = slices.DeleteFunc(c.Lines, func(h held) bool { return h.End > f.size })
	for step := 1; len(c.Lines) > 0; step *= 2 {
		if there, err := c.Lines[len(c.Lines)-1].isIn(f); there || err != nil {
			return err
		}
		c.Lines = c.Lines[:max(len(c.Lines)-step, 0)]
	}
	return nil
}

// scan lists the lines that follow those known, and reports whether it has reached the end.
func (l *Logbook) scan(ctx context.Context, f *remote, c *contents, inTime func() bool) (whole bool, err error) {
	if err := c.trim(f); err != nil {
		return false, err
	}
	var at int64
	if len(c.Lines) > 0 {
		at = c.Lines[len(c.Lines)-1].End
	}
	lines := bufio.NewScanner(io.NewSectionReader(f, at, f.size-at))
	lines.Buffer(make([]byte, piece), proof.MaxLine)
	lines.Split(splitLines)
	for lines.Scan() {
		line := bytes.TrimRight(lines.Bytes(), "\r\n")
		h, sound, err := l.examine(ctx, line)
		if err != nil {
			return false, err
		}
		c.note(line, h, sound)
		if h.Kind != 0 {
			c.Lines = append(c.Lines, h.endingIn(line, at+int64(len(line))))
		}
		at += int64(len(lines.Bytes()))
		if h.Kind != 0 && !inTime() && f.size-at > piece {
			return false, nil
		}
	}
	return lines.Err() == nil, lines.Err()
}

func (c *contents) note(line []byte, h held, sound bool) {
	if bytes.HasPrefix(line, settingsLineStart) {
		c.TornSettings = h.Kind != theSettings
	}
	if sound {
		return
	}
	c.Damaged = true
	if number := numberIn(line); number > 0 {
		c.Torn = append(c.Torn, number)
	}
}

// numberIn returns the number that a line says has been given, or 0. The rest of the line may be damaged.
func numberIn(line []byte) int {
	found := numberStart.FindSubmatch(line[:min(len(line), tailBytes)])
	if found == nil {
		return 0
	}
	number, _ := strconv.Atoi(string(found[1]))
	return number
}

// splitLines keeps each line's end, so that offsets can be counted.
func splitLines(data []byte, atEOF bool) (int, []byte, error) {
	if i := bytes.IndexByte(data, '\n'); i >= 0 {
		return i + 1, data[:i+1], nil
	}
	if atEOF && len(data) > 0 {
		return len(data), data, nil
	}
	return 0, nil, nil
}

// examine returns the zero held for a line that need not be listed, such as a mark or an early save.
func (l *Logbook) examine(ctx context.Context, line []byte) (_ held, sound bool, _ error) {
	var other copyLine
	h, job := glance(line)
	switch {
	case len(line) == 0, bytes.HasPrefix(line, []byte(markStart)):
		return held{}, true, nil
	case bytes.HasPrefix(line, []byte(leavingStart)):
		return held{Kind: aLeaving}, true, nil
	case job == "" && json.Unmarshal(line, &other) == nil && other.Picture != nil:
		if isSettings(other.Picture) && unwrapSettings(other.Picture) == nil {
			return held{}, false, nil
		}
		return heldPicture(other.Picture), true, nil
	case job == "":
		return held{}, false, nil
	}
	var own []byte
	err := l.db.QueryRowContext(ctx, "SELECT entry FROM links JOIN entries USING (number) WHERE job = ?", job).Scan(&own)
	if err != nil && !errors.Is(err, sql.ErrNoRows) {
		return held{}, false, l.explain(err)
	}
	if kept, _ := glance(own); kept.Save > h.Save {
		return held{}, true, nil
	}
	if !bytes.Equal(line, entryLine(h.Number, own)) {
		if _, unsigned := openLine(line); unsigned != nil {
			return held{}, false, nil //nolint:nilerr // a damaged line is no failure of the reading
		}
	}
	h.Started = startOf(line)
	return h, true, nil
}
