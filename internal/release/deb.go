package main

import (
	"crypto/md5" //nolint:gosec // what `dpkg --verify` reads
	"errors"
	"fmt"
)

// The project has no maintainer, but without the field dpkg would warn at every later run.
const control = `Package: beaconbench
Version: %s
Architecture: %s
Maintainer: none
Installed-Size: %d
Suggests: cups-client
Section: electronics
Priority: optional
Description: code, program and verify 406 MHz distress beacons
 A terminal tool for technicians. It works out the code that a country's rules
 call for, programs it, hears the self-test burst, checks it, and keeps a
 record for an inspector.
`

// deb packs files, named from the root, as deb(5) describes. Debian and Go have
// the same names for the processors of all targets.
func (r release) deb(arch string, files []file) (file, error) {
	sums := file{name: "md5sums"}
	kibibytes := 0
	for _, f := range files {
		sums.data = fmt.Appendf(sums.data, "%x  %s\n", md5.Sum(f.data), f.name) //nolint:gosec // as above
		kibibytes += (len(f.data) + 1023) / 1024
	}
	version := debianVersion(r.version)
	about := file{name: "control", data: fmt.Appendf(nil, control, version, arch, kibibytes)}
	head, headErr := tarball(under(".", []file{about, sums}), r.time)
	body, bodyErr := tarball(under(".", files), r.time)

	archive := []byte("!<arch>\n")
	for _, f := range []file{
		{name: "debian-binary", data: []byte("2.0\n")},
		{name: "control.tar.gz", data: head},
		{name: "data.tar.gz", data: body},
	} {
		archive = fmt.Appendf(archive, "%-16s%-12d%-6d%-6d%-8s%-10d`\n%s", f.name, r.time.Unix(), 0, 0, "100644", len(f.data), f.data)
		if len(f.data)%2 == 1 {
			archive = append(archive, '\n')
		}
	}
	return file{name: fmt.Sprintf("%s_%s_%s.deb", program, version, arch), data: archive}, errors.Join(headErr, bodyErr)
}
