package simulator

import (
	"io"
	"slices"
)

// A noisyLine loses, flips and splits bytes in both directions. It follows a
// pattern and not chance, so that a host that retries always gets through.
type noisyLine struct {
	line    io.ReadWriter
	in, out noise
}

func (l *noisyLine) Read(p []byte) (int, error) {
	for {
		n, err := l.line.Read(p[:min(len(p), piece)])
		kept := copy(p, l.in.spoil(p[:n]))
		if kept > 0 || n == 0 || err != nil {
			return kept, err
		}
	}
}

func (l *noisyLine) Write(p []byte) (int, error) {
	for part := range slices.Chunk(l.out.spoil(p), piece) {
		if _, err := l.line.Write(part); err != nil {
			return 0, err
		}
	}
	return len(p), nil
}

// piece is the most bytes that cross the line together.
const piece = 5

// gaps are the distances between spoiled bytes. The short ones catch small
// packets, and the long one lets the largest through, with its retry.
var gaps = [...]int{8, 60, 110, 700}

// noise spoils a stream, by turns flipping a bit and losing a byte.
type noise struct {
	spoiled int
	since   int
}

func (n *noise) spoil(p []byte) []byte {
	kept := make([]byte, 0, len(p))
	for _, b := range p {
		if n.since++; n.since < gaps[n.spoiled%len(gaps)] {
			kept = append(kept, b)
			continue
		}
		if n.spoiled%2 == 0 {
			kept = append(kept, b^(1<<(n.spoiled%7)))
		}
		n.spoiled, n.since = n.spoiled+1, 0
	}
	return kept
}
