package rig

import "io"

// traffic is what is spoken on a traced port.
type traffic string

const (
	linkTraffic traffic = "bench-link"
	feedTraffic traffic = "feed"
)

func (s *session) traced(conn io.ReadWriteCloser, _ string, _ traffic) (io.ReadWriteCloser, error) {
	return conn, nil
}
