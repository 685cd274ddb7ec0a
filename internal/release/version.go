package main

import (
	"cmp"
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"time"
)

var wellFormed = regexp.MustCompile(`^v?\d[\dA-Za-z.+-]*$`)

// stamp returns the version of the source in dir, unless one is given, and the
// time that every file of the release bears.
func stamp(dir, given string) (version string, at time.Time, err error) {
	// Source without a repository can still be released, so a failure is an empty answer.
	git := func(args ...string) string {
		out, _ := output(nil, "git", append([]string{"-C", dir}, args...)...)
		return strings.TrimSpace(string(out))
	}
	at = time.Now().UTC()
	if epoch := cmp.Or(os.Getenv("SOURCE_DATE_EPOCH"), git("log", "-1", "--format=%ct")); epoch != "" {
		seconds, err := strconv.ParseInt(epoch, 10, 64)
		if err != nil {
			return "", at, fmt.Errorf("SOURCE_DATE_EPOCH is not a number of seconds: %w", err)
		}
		at = time.Unix(seconds, 0).UTC()
	}
	version = cmp.Or(given, git("describe", "--tags", "--match=v[0-9]*", "--dirty=+dirty"))
	if version == "" {
		// With no tag, it takes the form that `go install` gives.
		commit := git("describe", "--always", "--exclude=*", "--abbrev=12", "--dirty=+dirty")
		version = "v0.0.0-" + at.Format("20060102150405") + "-" + cmp.Or(commit, "unknown")
	}
	if !wellFormed.MatchString(version) {
		return "", at, fmt.Errorf("%q is not a version. Give one such as v1.2.0", version)
	}
	return version, at, nil
}

var sinceTag = regexp.MustCompile(`-(\d+-g[\da-f]+)`)

// debianVersion rewrites a version so that dpkg puts a release candidate before
// its release, and the commits since a tag after it.
func debianVersion(version string) string {
	version = sinceTag.ReplaceAllString(strings.TrimPrefix(version, "v"), "+$1")
	tag, rest, more := strings.Cut(version, "+")
	version = strings.Replace(tag, "-", "~", 1)
	if more {
		version += "+" + rest
	}
	return strings.ReplaceAll(version, "-", ".")
}
