// Package benchlinktest gives tests the example bytes of the specification, so
// that the document, the host and the simulator cannot drift apart.
package benchlinktest

import (
	"encoding/hex"
	"os"
	"strings"
	"testing"
)

// An Exchange is one request and its reply, as they are on the wire.
type Exchange struct {
	Request, Reply []byte
}

// Examples returns the exchanges shown in the specification at path, in order.
func Examples(tb testing.TB, path string) []Exchange {
	tb.Helper()
	doc, err := os.ReadFile(path)
	if err != nil {
		tb.Fatal(err)
	}
	var exchanges []Exchange
	var packet *[]byte
	for line := range strings.Lines(string(doc)) {
		switch {
		case strings.HasPrefix(line, "host    "):
			exchanges = append(exchanges, Exchange{})
			packet = &exchanges[len(exchanges)-1].Request
		case strings.HasPrefix(line, "device  "):
			packet = &exchanges[len(exchanges)-1].Reply
		case packet == nil || !strings.HasPrefix(line, "        "):
			packet = nil
			continue
		}
		*packet = append(*packet, Bytes(tb, line[len("device  "):])...)
	}
	if len(exchanges) == 0 {
		tb.Fatalf("%s has no examples", path)
	}
	return exchanges
}

// Bytes reads hex digits, with any spaces between them.
func Bytes(tb testing.TB, digits string) []byte {
	tb.Helper()
	b, err := hex.DecodeString(strings.Join(strings.Fields(digits), ""))
	if err != nil {
		tb.Fatal(err)
	}
	return b
}
