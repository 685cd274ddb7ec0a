// Package picture reads the logos and photographs that go on a record.
package picture

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"image"
	_ "image/jpeg" // a format that is taken
	_ "image/png"  // a format that is taken
	"io"
	"os"
)

// The largest picture that is taken.
const (
	MaxBytes  = 16 << 20
	MaxPixels = 64_000_000
)

// Read returns the bytes of a JPEG or PNG file, having made sure that it can be printed.
func Read(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the picture cannot be read: %w. Check its name", err)
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, MaxBytes+1))
	if err == nil {
		_, err = Decode(data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return data, nil
}

// Decode returns the picture in data, if it is within the limits.
func Decode(data []byte) (image.Image, error) {
	if len(data) > MaxBytes {
		return nil, fmt.Errorf("the picture is larger than %d MiB. Save a smaller copy", MaxBytes>>20)
	}
	config, _, err := image.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("this is not a JPEG or PNG picture (%w). Save it as one", err)
	}
	if int64(config.Width)*int64(config.Height) > MaxPixels {
		return nil, fmt.Errorf("the picture has more than %d million pixels. Save a smaller copy", MaxPixels/1_000_000)
	}
	decoded, _, err := image.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, fmt.Errorf("the picture is damaged (%w). Save it again", err)
	}
	return decoded, nil
}

// Digest returns the name under which a picture is kept: its SHA-256, in hex.
func Digest(data []byte) string {
	sum := sha256.Sum256(data)
	return hex.EncodeToString(sum[:])
}
