package child

import (
	"os/exec"
	"syscall"
)

func startTied(cmd *exec.Cmd) (release func(), err error) {
	// In a group of its own, Ctrl+C reaches it only by way of this program.
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL, Setpgid: true}
	if err := cmd.Start(); err != nil {
		return nil, err
	}
	return func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }, nil
}
