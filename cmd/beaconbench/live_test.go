//go:build linux

package main

import (
	"bufio"
	"encoding/hex"
	"fmt"
	"io"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestEachMeter(t *testing.T) {
	var jobs sync.WaitGroup // They only wait, so all may run at once.
	defer jobs.Wait()
	for args, want := range map[string]string{
		"tinysa":                    `"pass".*cannot confirm a good one.*"value":37.[12]\d*,"uncertainty":2,.*"attenuation_db":40,"instrument":"tinySA Ultra","result":"not decided".*"homer_power_dbm","value":20,`,
		"tinysa --fault low-power":  `"verdict":"fail".*tinySA Ultra`,
		"rigol":                     `"pass".*"instrument":"Rigol DSA800","result":"pass".*"homer_power_dbm","value":20,`,
		"tinysa --fault left-over":  `"pass".*"value":37.[12]\d*,"uncertainty":2,.*"homer_power_dbm","value":20,`,
		"rigol --fault left-over":   `"pass".*"instrument":"Rigol DSA800","result":"pass".*"homer_power_dbm","value":20,`,
		"siglent --fault left-over": `"pass".*"instrument":"Siglent SSA3000X","result":"pass"`,
		"siglent":                   `"pass".*"instrument":"Siglent SSA3000X","result":"pass"`,
		"mini-circuits":             `"pass".*"read":-2.8,.*"result":"pass".*"homer_power_dbm","value":20,`,
	} {
		main, link, _ := speaking(t, "--speak "+args)
		data := t.TempDir()
		jobs.Go(func() {
			name, _, _ := strings.Cut(args, " ")
			got := beaconbench(t.Context(), data, "inspect", "--mark", "4X-OLD", "--tester", "link:"+link, "--meter", name+":"+main, "--attenuation", "40", "--json")
			if !regexp.MustCompile(want).MatchString(got.stdout) {
				t.Errorf("%s: %+v", args, got)
			}
		})
	}
}

func TestAMeterThatCannotHelp(t *testing.T) {
	t.Parallel()
	main, _, _ := speaking(t, "--speak rigol")
	for args, want := range map[string]string{
		"rigol:" + main + " --attenuation 40":   "0 .*found no signal on 406 MHz",
		"rigol:" + main + " --attenuation 10":   "0 .*would damage the meter",
		"rigol:" + main:                         "2 .*loss of the pad",
		"siglent:" + main + " --attenuation 40": "3 .*is not a Siglent",
		"tinysa:/dev/none --attenuation 40":     "3 .*does not exist",
	} {
		got := beaconbench(t.Context(), t.TempDir(), strings.Fields("verify --expect ADCC40504000185 --tester typed:FFFED0D6E6202820000C29FF51041775302D --json --meter "+args)...)
		if !regexp.MustCompile(`(?s)^`+want).MatchString(fmt.Sprint(int(got.code), " ", got.stdout, got.stderr)) || strings.Contains(got.stdout, "power_dbm") {
			t.Errorf("%s: %+v", args, got)
		}
	}
}

// playRTLTCP stands in for rtl_tcp, with an E4000 that hears the simulated beacon.
// It notes its process's ID and the commands that it is sent.
func playRTLTCP() {
	if said := os.Getenv("RTL_TCP_SAYS"); said != "" {
		fmt.Fprintln(os.Stderr, said)
		os.Exit(1)
	}
	notes, _ := os.Create(os.Getenv("RTL_TCP_NOTES"))
	fmt.Fprintln(notes, os.Getpid())
	l, _ := net.Listen("tcp", "127.0.0.1:"+os.Args[slices.Index(os.Args, "-p")+1])
	client, _ := l.Accept()
	dongle, _ := net.Dial("tcp", os.Getenv("RTL_TCP_FROM"))
	_, _ = io.CopyN(io.Discard, dongle, 12)
	_, _ = io.WriteString(client, "RTL0\x00\x00\x00\x01\x00\x00\x00\x0e")
	go func() { _, _ = io.Copy(io.MultiWriter(dongle, hex.NewEncoder(notes)), client) }()
	_, _ = io.Copy(client, dongle)
	time.Sleep(time.Minute)
}

func init() { standIns["rtl_tcp"] = playRTLTCP }

func TestADongleNeedsNoSecondWindow(t *testing.T) {
	t.Parallel()
	from, _, _ := speaking(t, "--speak rtltcp")
	start := func(env ...string) (cmd *exec.Cmd, notes func() string) {
		path := filepath.Join(t.TempDir(), "notes")
		cmd = exec.Command("beaconbench", "inspect", "--mark", "4X-OLD", "--tester", "rtlsdr", "--rate", "240k", "--data", t.TempDir())
		cmd.Env = append(append(os.Environ(), "RTL_TCP_FROM="+from, "RTL_TCP_NOTES="+path), env...)
		return cmd, func() string { text, _ := os.ReadFile(path); return string(text) }
	}
	until := func(what string, done func() bool) {
		for giveUp := time.Now().Add(30 * time.Second); !done(); time.Sleep(10 * time.Millisecond) {
			if time.Now().After(giveUp) {
				t.Fatal("never:", what)
			}
		}
	}
	ended := func(notes string) bool {
		state, err := os.ReadFile("/proc/" + strings.Fields(notes)[0] + "/stat")
		return err != nil || strings.Contains(string(state), ") Z")
	}
	cmd, notes := start()
	// An E4000's lowest gain is -1 dB.
	if out, err := cmd.CombinedOutput(); err != nil || !strings.HasSuffix(notes(), "04fffffff6") || !ended(notes()) {
		t.Errorf("%v: %s\n%s", err, out, notes())
	}
	for _, signal := range []os.Signal{os.Interrupt, os.Kill} {
		cmd, notes = start()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		until("started", func() bool { return strings.Contains(notes(), "\n") })
		_, _ = cmd.Process.Signal(signal), cmd.Wait()
		until("ended", func() bool { return ended(notes()) })
	}
	for said, want := range map[string]string{"No supported devices found.": "Plug", "usb_claim_interface error -6": "rmmod", "usb_open error -3": "plugdev"} {
		cmd, _ = start("RTL_TCP_SAYS=" + said)
		out, _ := cmd.CombinedOutput()
		if text := strings.Join(strings.Fields(string(out)), " "); cmd.ProcessState.ExitCode() != 3 || !strings.Contains(text, said) || !strings.Contains(text, want) {
			t.Errorf("%s", out)
		}
	}
}

// The recording is played into a real sound server, whose null sink is the input.
func TestASoundInput(t *testing.T) {
	recording := "../../../shared/samples/recordings/short-self-test.wav"
	_, absent := exec.LookPath("pulseaudio")
	if _, err := os.Stat(recording); err != nil || absent != nil {
		t.Skip("it needs pulseaudio and the shared recordings")
	}
	t.Parallel()
	dir := t.TempDir()
	env := append(os.Environ(), "HOME="+dir, "XDG_RUNTIME_DIR="+dir, "PULSE_SERVER=unix:"+dir+"/socket")
	command := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(t.Context(), args[0], args[1:]...)
		cmd.Env = env
		return cmd
	}
	server := command("pulseaudio", "-n", "--exit-idle-time=-1", "-L", "module-null-sink sink_name=radio rate=48000", "-L", "module-native-protocol-unix auth-anonymous=1 socket="+dir+"/socket")
	if err := server.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = server.Wait() })
	for i := 0; i < 100 && command("pactl", "info").Run() != nil; i++ {
		time.Sleep(100 * time.Millisecond)
	}
	listen := func(name string, meanwhile ...string) string {
		cmd := command("beaconbench", "listen", "--tester", "soundcard:"+name, "--count", "1", "--timeout", "20", "--data", dir)
		var out strings.Builder
		cmd.Stdout = &out
		news, _ := cmd.StderrPipe()
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		for lines := bufio.NewScanner(news); lines.Scan(); {
			if strings.HasPrefix(lines.Text(), "Listening") {
				_ = command(meanwhile...).Run()
			}
			if strings.Contains(lines.Text(), "is disconnected") { // It would wait for the input to come back.
				_ = cmd.Process.Kill()
			}
			name += lines.Text()
		}
		_ = cmd.Wait()
		return out.String() + name
	}
	heard := beaconbench(t.Context(), dir, "listen", "--tester", "audio:"+recording, "--json")
	id := decodeJSON[outcome](t, strings.Split(heard.stdout, "\n")[0]).HexID.String()
	for want, got := range map[string]string{
		id:                      listen("radio", "paplay", recording),
		`"radio.monitor"`:       listen("usb", "true"),
		"stopped sending audio": listen("radio", "pactl", "unload-module", "module-null-sink"),
	} {
		if !strings.Contains(got, want) {
			t.Errorf("%s is not in %s", want, got)
		}
	}
}
