package port

import (
	"errors"
	"fmt"
	"os"
	"os/user"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/sys/unix"
)

// fakeHost lays out files. Text that starts with > makes a link to a path in the host.
func fakeHost(t *testing.T, files map[string]string) host {
	t.Helper()
	h := host(t.TempDir())
	for name, text := range files {
		err := os.MkdirAll(filepath.Dir(h.path(name)), 0o700)
		if target, ok := strings.CutPrefix(text, ">"); ok {
			err = errors.Join(err, os.Symlink(h.path(target), h.path(name)))
		} else {
			err = errors.Join(err, os.WriteFile(h.path(name), []byte(text+"\n"), 0o600))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return h
}

func TestPortsAreReadFromSysfs(t *testing.T) {
	const hub = "sys/devices/usb1/"
	got, err := fakeHost(t, map[string]string{
		hub + "idVendor": "1d6b", hub + "serial": "0000:00:14.0",
		hub + "1-2/idVendor": "0403", hub + "1-2/idProduct": "6001", hub + "1-2/product": "FT232R USB UART", hub + "1-2/serial": "A50285BI",
		hub + "1-2/1-2:1.0/ttyUSB0/uevent": "", "sys/class/tty/ttyUSB0/device": ">" + hub + "1-2/1-2:1.0/ttyUSB0",
		hub + "1-3/idVendor": "2e8a", hub + "1-3/idProduct": "000a",
		hub + "1-3/1-3:1.0/uevent": "", "sys/class/tty/ttyACM0/device": ">" + hub + "1-3/1-3:1.0",
		"sys/devices/serial8250/uevent": "", "sys/class/tty/tty1/dev": "4:1",
		"sys/class/tty/ttyS0/device": ">sys/devices/serial8250", "sys/class/tty/ttyS0/type": "4",
		"sys/class/tty/ttyS1/device": ">sys/devices/serial8250", "sys/class/tty/ttyS1/type": "0",
	}).ports()
	want := []Info{
		{Name: "/dev/ttyACM0", USBID: "2E8A:000A"},
		{Name: "/dev/ttyS0"},
		{Name: "/dev/ttyUSB0", Product: "FT232R USB UART", USBID: "0403:6001", Serial: "A50285BI"},
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestBusyCure(t *testing.T) {
	h := fakeHost(t, map[string]string{
		"proc/12/comm": "minicom", "proc/12/fd/3": ">dev/ttyUSB0", "proc/7/comm": "ModemManager", "proc/9/comm": "brltty",
	})
	if got := h.busyCure(h.path("dev/ttyUSB0")); got != "close minicom (process 12), which has it open" {
		t.Errorf("with a holder: %s", got)
	}
	if got := h.busyCure(h.path("dev/ttyACM0")); !strings.Contains(got, "stop ModemManager") || !strings.Contains(got, "brltty") {
		t.Errorf("with none to be seen: %s", got)
	}
	_, near := cable(t)
	if got := thisHost.busyCure(near.Name()); !strings.Contains(got, fmt.Sprintf("(process %d)", os.Getpid())) {
		t.Errorf("with this test as the holder: %s", got)
	}
}

func TestPermissionCureNamesTheOwningGroup(t *testing.T) {
	group, err := user.LookupGroupId(strconv.Itoa(os.Getegid()))
	if err != nil {
		t.Skipf("this user's group has no name: %v", err)
	}
	file := fakeHost(t, map[string]string{"tty": ""}).path("tty")
	if got := accessTo(file).cure(); !strings.Contains(got, "administrator") {
		t.Errorf("where the group has no access: %s", got)
	}
	if err := os.Chmod(file, 0o660); err != nil || accessTo(file).group != group.Name {
		t.Errorf("got %+v, %v; want %s", accessTo(file), err, group.Name)
	}
	for a, want := range map[access]string{{"uucp", false}: "usermod -aG uucp", {"uucp", true}: "you have joined"} {
		if !strings.Contains(a.cure(), want) {
			t.Errorf("%+v: %s", a, a.cure())
		}
	}
}

func TestSettingsAndHuntOnAPseudoTerminal(t *testing.T) {
	far, near := cable(t)
	p, err := OpenWith(near.Name(), Settings{Baud: 4800, StopBits: 2, DTR: new(false)})
	if err != nil {
		t.Fatal(err)
	}
	check := func(speed uint32) {
		t.Helper()
		got, err := unix.IoctlGetTermios(int(near.Fd()), unix.TCGETS)
		if err != nil || got.Cflag&(unix.CBAUD|unix.CSTOPB) != speed|unix.CSTOPB {
			t.Errorf("termios %+v, %v", got, err)
		}
	}
	check(unix.B4800)
	h := Hunt(p)
	defer func() { _ = h.Close() }()
	check(unix.B115200)

	const noisy = "\x00\xFF\x80\xF8" + report
	if _, err := far.WriteString(noisy); err != nil {
		t.Fatal(err)
	}
	h.step() // with bytes waiting
	check(unix.B9600)
	carry(t, far, h, noisy, noisy+noisy)
}
