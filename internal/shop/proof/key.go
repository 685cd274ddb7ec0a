// Package proof signs records and checks them.
//
// An entry is one line of JSON: the signed content, its digest, the Ed25519
// signature, and the public key. It needs nothing else to be checked, so a lost
// key costs nothing but the means to sign more with it.
package proof

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/sha256"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"strings"
)

// A Key signs one bench's entries.
type Key struct{ private ed25519.PrivateKey }

const pemType = "PRIVATE KEY"

// LoadKey reads the key at path, making it if there is none. Of two programs that
// might make it at once, the caller lets one go first.
func LoadKey(path string) (k Key, made bool, err error) {
	data, err := os.ReadFile(path)
	if made = errors.Is(err, fs.ErrNotExist) || err == nil && len(data) == 0; made {
		data, err = makeKey(path)
	}
	if err == nil {
		err = keepPrivate(path)
	}
	if err != nil {
		return k, made, fmt.Errorf("the bench's key cannot be used: %w", err)
	}
	if block, _ := pem.Decode(data); block != nil && block.Type == pemType {
		parsed, _ := x509.ParsePKCS8PrivateKey(block.Bytes)
		if private, ok := parsed.(ed25519.PrivateKey); ok {
			return Key{private}, made, nil
		}
	}
	return k, made, fmt.Errorf("%s is not an Ed25519 key. Restore it, or move it away and a new one will be made; old records remain valid", path)
}

func makeKey(path string) ([]byte, error) {
	_, private, err := ed25519.GenerateKey(rand.Reader)
	if err != nil {
		return nil, err
	}
	der, err := x509.MarshalPKCS8PrivateKey(private)
	if err != nil {
		return nil, err
	}
	data := pem.EncodeToMemory(&pem.Block{Type: pemType, Bytes: der})
	// It gets its name only when it is whole, so that a crash leaves no half key.
	f, err := os.OpenFile(path+".new", os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o600)
	if err != nil {
		return nil, err
	}
	defer os.Remove(f.Name())
	_, err = f.Write(data)
	if err := errors.Join(err, f.Sync(), f.Close()); err != nil {
		return nil, err
	}
	return data, os.Rename(f.Name(), path)
}

// keepPrivate takes back the permissions that a copy or a restore may have added.
func keepPrivate(path string) error {
	info, err := os.Stat(path)
	if err != nil || runtime.GOOS == "windows" || info.Mode().Perm()&0o077 == 0 {
		return err
	}
	// A memory stick's file system has no permissions to change.
	_ = os.Chmod(path, 0o600)
	return nil
}

// Fingerprint returns the short name of the key's public half.
func (k Key) Fingerprint() string { return fingerprint(k.public()) }

func (k Key) public() []byte { return k.private[ed25519.SeedSize:] }

// fingerprint is the first 128 bits of the public key's SHA-256, in groups.
func fingerprint(public []byte) string {
	sum := sha256.Sum256(public)
	groups := make([]string, 8)
	for i := range groups {
		groups[i] = fmt.Sprintf("%x", sum[2*i:2*i+2])
	}
	return strings.Join(groups, ":")
}
