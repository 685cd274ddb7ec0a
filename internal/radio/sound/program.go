//go:build !windows

package sound

import (
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"beaconbench/internal/radio/child"
)

// recordWith has another program write the samples.
func recordWith(s *Stream, path string, args ...string) (stop func(), err error) {
	p, err := child.Start(path, args, s)
	if err != nil {
		return nil, err
	}
	go func() {
		<-p.Ended
		s.fail(fmt.Errorf("%s stopped recording, and said %q. Check the sound input", filepath.Base(path), p.Said()))
	}()
	return p.Stop, nil
}

// listWith returns the inputs that a program lists. pattern finds each one's ID and name.
func listWith(pattern *regexp.Regexp, after, path string, args ...string) (inputs []Input) {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	out, _ := exec.CommandContext(ctx, path, args...).CombinedOutput() //nolint:gosec // ffmpeg lists, and then fails
	_, list, _ := strings.Cut(string(out), after)
	for _, m := range pattern.FindAllStringSubmatch(list, -1) {
		inputs = append(inputs, Input{ID: m[1], Name: strings.TrimSpace(m[2])})
	}
	return inputs
}
