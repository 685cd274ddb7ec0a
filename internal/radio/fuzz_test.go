package radio

import (
	"os"
	"path/filepath"
	"testing"
)

// FuzzRecording gives any bytes to every kind of recording, as far as its demodulator.
func FuzzRecording(f *testing.F) {
	const meta = `{"global":{"core:datatype":"cu8","core:sample_rate":48000,"core:version":"1.0.0"},"captures":[{"core:sample_start":0,"core:frequency":406040000}]}`
	f.Add([]byte(meta))
	f.Add([]byte("RIFF\x2c\x00\x00\x00WAVEfmt \x10\x00\x00\x00\x01\x00\x02\x00\x80\xbb\x00\x00\x00\xee\x02\x00\x04\x00\x10\x00data\x08\x00\x00\x00\x01\x02\x03\x04\x05\x06\x07\x08"))
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, content []byte) {
		for _, name := range []string{"a.sigmf-data", "a.sigmf-meta", "a.sigmf", "a.wav", "a.cf32"} {
			path := filepath.Join(dir, name)
			if err := os.WriteFile(path, content, 0o600); err != nil {
				t.Fatal(err)
			}
			var o Options
			if name == "a.cf32" {
				o.Rate = 48000
			}
			for _, open := range []func(string, Options) (*Tester, error){OpenAudio, OpenIQ} {
				tester, err := open(path, o)
				if err != nil {
					continue
				}
				// No input this short holds a whole burst.
				if b, err := tester.Next(t.Context()); err == nil && b.Damage == "" && len(content) < 2000 {
					t.Errorf("%s: heard %s", name, b.Message)
				}
				tester.Close()
			}
		}
	})
}
