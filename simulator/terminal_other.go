//go:build !(linux || darwin || freebsd || openbsd)

package simulator

import (
	"fmt"
	"runtime"
)

func openTerminal() (line, string, error) {
	return nil, "", fmt.Errorf("the simulator cannot serve a pseudo-terminal on %s; name the device `sim` to use it in process", runtime.GOOS)
}
