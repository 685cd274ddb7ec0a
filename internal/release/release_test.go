package main

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"
)

var (
	noon    = time.Date(2026, 3, 4, 12, 0, 0, 0, time.UTC)
	payload = []file{{name: "usr/bin/tool", data: []byte("odd"), executable: true}, {name: "usr/share/doc/a.md", data: []byte("even")}}
)

// tool runs a program that this project did not write, and skips without it.
func tool(t *testing.T, name string, args ...string) string {
	t.Helper()
	if _, err := exec.LookPath(name); err != nil {
		t.Skip(err)
	}
	out, err := output(nil, name, args...)
	if err != nil {
		t.Fatal(err)
	}
	return string(out)
}

func TestDpkgReadsThePackage(t *testing.T) {
	deb, err := release{version: "v1.2.0-rc1", time: noon}.deb("arm64", payload)
	if err != nil {
		t.Fatal(err)
	}
	path := filepath.Join(t.TempDir(), deb.name)
	if err := os.WriteFile(path, deb.data, 0o600); err != nil {
		t.Fatal(err)
	}
	if got := tool(t, "dpkg-deb", "--field", path, "Version", "Architecture"); got != "Version: 1.2.0~rc1\nArchitecture: arm64\n" {
		t.Errorf("the fields are %q", got)
	}
	listing := tool(t, "dpkg-deb", "--contents", path)
	for _, want := range []string{`drwxr-xr-x root/root .* \./usr/share/doc/\n`, `-rwxr-xr-x root/root +3 .* \./usr/bin/tool\n`, `-rw-r--r-- .*/a.md\n`} {
		if !regexp.MustCompile(want).MatchString(listing) {
			t.Errorf("nothing matches %q in\n%s", want, listing)
		}
	}
}

func TestDpkgOrdersTheVersions(t *testing.T) {
	rising := []string{"v0.0.0-20260304120000-abcdef012345", "v0.0.0-20260305120000-0123456789ab+dirty", "v1.2.0-rc1",
		"v1.2.0-rc1-2-gabc1234", "v1.2.0-rc2", "v1.2.0", "v1.2.0-9-gfff1234", "v1.2.0-10-g0001234", "v1.2.1"}
	for i, later := range rising[1:] {
		tool(t, "dpkg", "--compare-versions", debianVersion(rising[i]), "lt", debianVersion(later))
	}
}

func TestZip(t *testing.T) {
	data, err := zipped(payload, noon)
	if err != nil {
		t.Fatal(err)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		t.Fatal(err)
	}
	if got, err := fs.ReadFile(archive, "usr/share/doc/a.md"); string(got) != "even" || !archive.File[0].Modified.Equal(noon) {
		t.Errorf("read %q, %v, of %v", got, err, archive.File[0].Modified)
	}
}

func TestStamp(t *testing.T) {
	t.Setenv("SOURCE_DATE_EPOCH", "")
	t.Setenv("GIT_CONFIG_GLOBAL", os.DevNull)
	t.Setenv("GIT_COMMITTER_DATE", noon.Format(time.RFC3339))
	dir := t.TempDir()
	git := func(args string) {
		tool(t, "git", append([]string{"-C", dir, "-c", "user.name=test", "-c", "user.email=test@example.invalid"}, strings.Fields(args)...)...)
	}
	git("init")
	for _, step := range []struct{ command, want string }{
		{"commit --allow-empty -m one", `^v0\.0\.0-20260304120000-[\da-f]{12}$`},
		{"tag v1.2.0", `^v1\.2\.0$`},
		{"commit --allow-empty -m two", `^v1\.2\.0-1-g[\da-f]+$`},
	} {
		git(step.command)
		if version, at, err := stamp(dir, ""); !regexp.MustCompile(step.want).MatchString(version) || !at.Equal(noon) {
			t.Errorf("after %s: %q at %v, %v", step.command, version, at, err)
		}
	}
	if _, _, err := stamp(dir, "first release"); err == nil {
		t.Error("words were taken for a version")
	}
}

func TestLicences(t *testing.T) {
	for name, c := range map[string]struct{ files, want []string }{
		"only what is linked": {
			[]string{"LICENSE", "LICENSE-Font", "README.md", "license.go", "a/COPYING.txt", "unused/LICENSE", "THIRD_PARTY_LICENSES/Sun"},
			[]string{"LICENSE", "LICENSE-Font", "a/COPYING.txt", "THIRD_PARTY_LICENSES/Sun"},
		},
		"stated in the README": {[]string{"README.md"}, []string{"README.md"}},
		"none":                 {nil, nil},
	} {
		root := fstest.MapFS{"a/b/code.go": {}}
		for _, f := range c.files {
			root[f] = &fstest.MapFile{Data: []byte("## License\nMIT")}
		}
		files, err := component{root, []string{"a/b"}}.licences()
		var got []string
		for _, f := range files {
			got = append(got, f.name)
		}
		if !slices.Equal(got, c.want) || (err != nil) != (c.want == nil) {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
}
