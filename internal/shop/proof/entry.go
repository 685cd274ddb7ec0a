package proof

import (
	"bytes"
	"crypto/ed25519"
	"crypto/sha256"
	"encoding/base64"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"beaconbench/internal/bench"
	"beaconbench/internal/text/printable"
)

// Format is the version of an entry.
const Format = 1

// Content is what is signed.
type Content struct {
	Format int `json:"format"`
	// Number is the record's number in the logbook that made it.
	Number int `json:"number"`
	// Job is a random name that every save of one record shares, and Save counts them.
	Job  string `json:"job"`
	Save int    `json:"save"`
	// Previous is the digest of the entry that the same logbook finished last. An
	// entry joins the chain when it is finished.
	Previous string       `json:"previous,omitempty"`
	Record   bench.Record `json:"record"`
}

// An envelope is an entry as it is written.
type envelope struct {
	Signed    json.RawMessage `json:"signed"`
	Digest    string          `json:"sha256"`
	Key       string          `json:"key"`
	Signature string          `json:"signature"`
	Extras
}

// Extras are what an export adds to a line. They are not signed, and need not be:
// a picture's digest is, and so is the order of the entries.
type Extras struct {
	// Of is how many entries the export has, which shows if its end is lost.
	Of int `json:"of,omitempty"`
	// Pictures are those that no earlier line has brought, by digest.
	Pictures map[string][]byte `json:"pictures,omitempty"`
	// Lost are the digests of entries and pictures that a salvage could not find.
	Lost []string `json:"lost,omitempty"`
}

// An Entry is a signed record.
type Entry struct {
	Content
	Extras
	// Line is the entry without its extras or a line end.
	Line                []byte
	Digest, Fingerprint string
}

// Finished reports whether the entry can no longer be replaced by a later save.
func (e *Entry) Finished() bool { return !e.Record.Finished.IsZero() }

// Proof returns what a record carries of its entry.
func (e *Entry) Proof() bench.Proof {
	return bench.Proof{Entry: e.Line, Digest: e.Digest, Fingerprint: e.Fingerprint, Printed: e.Number}
}

// encode writes JSON that people can read, and that a terminal only draws.
func encode[T any](v T) ([]byte, error) {
	line, err := printable.JSON(v)
	return bytes.TrimSuffix(line, []byte("\n")), err
}

func digest(signed []byte) string {
	sum := sha256.Sum256(signed)
	return hex.EncodeToString(sum[:])
}

var base64Strict = base64.StdEncoding.Strict()

// Sign makes the entry of some content.
func (k Key) Sign(c Content) (Entry, error) {
	c.Format = Format
	signed, err := encode(c)
	if err != nil {
		return Entry{}, err
	}
	e := Entry{Content: c, Digest: digest(signed), Fingerprint: k.Fingerprint()}
	e.Line, err = encode(envelope{
		Signed: signed, Digest: e.Digest,
		Key: base64Strict.EncodeToString(k.public()), Signature: base64Strict.EncodeToString(ed25519.Sign(k.private, signed)),
	})
	return e, err
}

// With returns the entry's line with the extras of an export.
func With(line []byte, extras Extras) ([]byte, error) {
	added, err := encode(extras)
	if err != nil || len(added) == len("{}") || len(line) == 0 {
		return line, err
	}
	return bytes.Join([][]byte{line[:len(line)-1], added[1:]}, []byte(",")), nil
}

// ErrNewer matches the error for an entry that a later version of the program wrote.
var ErrNewer = errors.New("it was written by a newer beaconbench. Use that one")

// Read reads a line without checking its signature, which takes longer. It is for lists.
func Read(line []byte) (Entry, error) {
	var read struct {
		Signed Content `json:"signed"`
		Digest string  `json:"sha256"`
	}
	if err := json.Unmarshal(line, &read); err != nil {
		return Entry{}, fmt.Errorf("it is not a readable record: %w", err)
	}
	if read.Digest == "" {
		return Entry{}, errors.New("it is not a signed beaconbench record")
	}
	read.Signed.Record.Upgrade()
	return Entry{Content: read.Signed, Line: line, Digest: read.Digest}, nil
}

// Open reads a line and checks it. If it has been altered, the entry still holds
// what could be read, to say which one it is.
func Open(line []byte) (Entry, error) {
	var v envelope
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(&v); err != nil || v.Signed == nil || strings.TrimSpace(string(line[decoder.InputOffset():])) != "" {
		return Entry{}, errors.New("it is not a signed beaconbench record")
	}
	// Spaces between the values say nothing, and an editor may have added them.
	var signed bytes.Buffer
	if err := json.Compact(&signed, v.Signed); err != nil {
		return Entry{}, err
	}
	e := Entry{Extras: v.Extras, Digest: v.Digest}
	unreadable := json.Unmarshal(signed.Bytes(), &e.Content)
	e.Record.Upgrade()
	public, keyErr := base64Strict.DecodeString(v.Key)
	signature, signatureErr := base64Strict.DecodeString(v.Signature)
	if keyErr != nil || signatureErr != nil || len(public) != ed25519.PublicKeySize ||
		!ed25519.Verify(public, signed.Bytes(), signature) || v.Digest != digest(signed.Bytes()) {
		return e, errors.New("its signature does not match: it has been altered")
	}
	switch e.Fingerprint = fingerprint(public); {
	case e.Format > Format:
		return e, ErrNewer
	case unreadable != nil:
		return e, fmt.Errorf("the signed data is not a record: %w", unreadable)
	case e.Format != Format || e.Number < 1 || e.Job == "":
		return e, errors.New("the signed data is not a record")
	}
	var err error
	e.Line, err = encode(envelope{Signed: signed.Bytes(), Digest: v.Digest, Key: v.Key, Signature: v.Signature})
	return e, err
}
