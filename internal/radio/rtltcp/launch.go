package rtltcp

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"regexp"
	"runtime"
	"strings"
	"time"

	"beaconbench/internal/radio/child"
)

// Program returns the path of rtl_tcp, or says what to install.
func Program() (string, error) {
	if path := child.Find("rtl_tcp"); path != "" {
		return path, nil
	}
	return "", errors.New(NotInstalled + ". " + InstallCure(runtime.GOOS))
}

// NotInstalled is what is wrong where there is no [Program].
const NotInstalled = "rtl_tcp, the program that runs an RTL-SDR, is not installed"

// InstallCure says how to install it on a system.
func InstallCure(goos string) string {
	switch goos {
	case "windows":
		return "Put rtl_tcp.exe and its DLLs, from osmocom's rtl-sdr for Windows, beside beaconbench.exe"
	case "darwin":
		return "Install it with: brew install librtlsdr"
	}
	return "Install the package rtl-sdr, for example with: sudo apt install rtl-sdr"
}

// The cures for a dongle that will not open.
const (
	TVDriverCure   = "Linux's TV driver may be using it. Free it with `sudo rmmod dvb_usb_rtl28xxu`, and permanently with the line `blacklist dvb_usb_rtl28xxu` in /etc/modprobe.d/rtl-sdr.conf"
	PermissionCure = "Install the package rtl-sdr, join its group with `sudo usermod -aG plugdev $USER`, log in again and reconnect the dongle"
	WinUSBCure     = "Use the program Zadig to install the WinUSB driver for its interface 0"
)

func cure(said string) string {
	switch has := func(text string) bool { return strings.Contains(said, text) }; {
	case has("No supported devices"), has("No matching devices"):
		return "Plug the dongle in"
	case has("Kernel driver is active"), has("usb_claim_interface"):
		return "Close any other program that uses the dongle. " + TVDriverCure
	case has("usb_open error") && runtime.GOOS == "windows":
		return "Close any other program that uses the dongle. " + WinUSBCure
	case has("usb_open error"):
		return PermissionCure
	}
	return "Check the dongle"
}

// Launch starts rtl_tcp on a free loopback port, for the dongle with the given
// index or serial number if there is one. Closing the client ends it.
func Launch(ctx context.Context, dongle string, t Tuning) (c *Client, err error) {
	path, err := Program()
	if err != nil {
		return nil, err
	}
	// Another program may take the port between its choice and its use.
	for range 3 {
		if c, err = launch(ctx, path, cmp.Or(dongle, "0"), t); !errors.Is(err, errPortTaken) {
			break
		}
	}
	return c, err
}

var errPortTaken = errors.New("rtl_tcp could not listen on any port of this computer")

var errOldLibrary = errors.New("this dongle is an RTL-SDR Blog V4, and the installed driver (librtlsdr) is too old for it: " +
	"it would be tuned to the wrong frequency. Install rtl-sdr 2.0 or later, or RTL-SDR Blog's own driver. Debian 12's package " +
	"is too old")

// inUse finds, in what rtl_tcp has said, the number of the dongle that it has opened.
var inUse = regexp.MustCompile(`Using device (\d+):`)

// tooOldFor reports whether rtl_tcp has opened a Blog V4 and not known it for one. It lists the other dongles too.
func tooOldFor(said string) bool {
	listed := `Blog V4`
	if m := inUse.FindStringSubmatch(said); m != nil {
		listed = `\b` + m[1] + `: [^:]*Blog V4`
	}
	return regexp.MustCompile(listed).MatchString(said) && !strings.Contains(said, "Blog V4 Detected")
}

func launch(ctx context.Context, path, dongle string, t Tuning) (*Client, error) {
	l, err := new(net.ListenConfig).Listen(ctx, "tcp", "127.0.0.1:0")
	if err != nil {
		return nil, fmt.Errorf("there is no free port for rtl_tcp: %w", err)
	}
	address := l.Addr().String()
	_ = l.Close()
	host, port, _ := net.SplitHostPort(address)
	server, err := child.Start(path, []string{"-a", host, "-p", port, "-d", dongle, "-f", fmt.Sprintf("%.0f", t.Center), "-s", fmt.Sprintf("%.0f", t.Rate)}, nil)
	if err != nil {
		return nil, err
	}
	// Its word that it is listening is never flushed, so the port is tried until it answers.
	for giveUp := time.After(2 * patience); ; {
		select {
		case <-time.After(50 * time.Millisecond):
			if strings.Contains(server.Said(), "bind error") {
				err = errPortTaken
			} else if c, refused := Dial(ctx, address, t); refused == nil {
				c.server.Store(server)
				if tooOldFor(server.Said()) {
					_ = c.Close()
					return nil, errOldLibrary
				}
				return c, nil
			}
		case <-server.Ended:
			err = fmt.Errorf("the program rtl_tcp said %q. %s", server.Said(), cure(server.Said()))
		case <-giveUp:
			err = fmt.Errorf("rtl_tcp started, but sent no samples. It said %q. %s", server.Said(), cure(server.Said()))
		case <-ctx.Done():
			err = ctx.Err()
		}
		if err != nil {
			server.Stop()
			return nil, err
		}
	}
}
