//go:build unix

package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"beaconbench/frame"
	"beaconbench/internal/rules/aircraft"

	"github.com/creack/pty"
)

func BenchmarkDecodeCSV(b *testing.B) {
	const (
		mixture = "FFFED0D6E6202820000C29FF51041775302D\nFFFED093C3C0FFEE2D697B0333B590C593D2\n96ED09900149D4D467EE0851A3B2E8\n" +
			"FFFE2F56E6804002202009655250\n9F7B00F9E8EC737E5312378A1802B0\n"
		messages = 500_000
	)
	path := filepath.Join(b.TempDir(), "messages.txt")
	if err := os.WriteFile(path, []byte(strings.Repeat(mixture, messages/5)), 0o600); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		if code := run(b.Context(), newApp(strings.NewReader(""), io.Discard, io.Discard), []string{"decode", "--csv", "--file", path}); code != exitPass {
			b.Fatal(code)
		}
	}
	b.ReportMetric(messages*float64(b.N)/b.Elapsed().Seconds(), "messages/s")
}

// BenchmarkFleetPlan runs the whole command, from CSV to JSON, and reports its
// peak memory where the system tells it.
func BenchmarkFleetPlan(b *testing.B) {
	program := built(b)
	for _, rows := range []int{10_000, 100_000} {
		b.Run(strconv.Itoa(rows), func(b *testing.B) {
			list := []byte("Mode S,Rules,GPS,Owner,Model,S/N,Base\n")
			for i := range rows {
				list = fmt.Appendf(list, "%06X,CA,yes,Example Air,ME406,170-%d,CYOW\n", 0xC00001+i, i)
			}
			data := b.TempDir()
			for b.Loop() {
				cmd := exec.Command(program, "fleet", "plan", "-", "--json", "--data", data)
				cmd.Stdin, cmd.Env = bytes.NewReader(list), append(os.Environ(), "GOMAXPROCS="+strconv.Itoa(runtime.GOMAXPROCS(0)))
				if err := cmd.Run(); err != nil {
					b.Fatal(err)
				}
				reportPeak(b, cmd)
			}
		})
	}
}

// BenchmarkFleetPick picks one owner's rows from a register of 400,000 rows of 600 bytes.
func BenchmarkFleetPick(b *testing.B) {
	program, data := built(b), b.TempDir()
	path := filepath.Join(data, "register.txt")
	file, err := os.Create(path)
	if err != nil {
		b.Fatal(err)
	}
	w := bufio.NewWriter(file)
	fmt.Fprintf(w, "N-NUMBER,SERIAL NUMBER,YEAR MFR,NAME,MODE S CODE HEX%s\r\n", strings.Repeat(",OTHER", 29))
	others := strings.Repeat(",SOME WORDS      ", 29)
	for i := range 400_000 {
		fmt.Fprintf(w, "%-5s,%-30d,2001,OWNER %-44d,%06X    %s\r\n", aircraft.MarkOf(frame.Address(0xA00001 + i))[1:], i, i%4000, 0xA00001+i, others)
	}
	if err := errors.Join(w.Flush(), file.Close()); err != nil {
		b.Fatal(err)
	}
	for _, c := range []struct {
		flag, value string
		rows        int
	}{{"--where", "NAME=OWNER 1234", 100}, {"--only", "N100A,N265KJ", 2}} {
		b.Run(c.flag, func(b *testing.B) {
			for b.Loop() {
				cmd := exec.Command(program, "fleet", "plan", path, "--rules", "US", c.flag, c.value, "--json", "--data", data)
				if out, err := cmd.Output(); err != nil || bytes.Count(out, []byte(`"hex_id"`)) != c.rows {
					b.Fatalf("%v: %s", err, out)
				}
				reportPeak(b, cmd)
			}
		})
	}
}

func reportPeak(b *testing.B, cmd *exec.Cmd) {
	b.Helper()
	if usage, ok := cmd.ProcessState.SysUsage().(*syscall.Rusage); ok && runtime.GOOS == "linux" {
		b.ReportMetric(float64(usage.Maxrss)*1024/1e6, "peak-MB")
	}
}

// built returns the program as it is released. The test binary is heavier.
func built(b *testing.B) string {
	b.Helper()
	path := filepath.Join(b.TempDir(), "beaconbench")
	build := exec.Command("go", "build", "-trimpath", "-o", path, ".")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, out)
	}
	return path
}

func readUntil(b *testing.B, r io.Reader, text string) {
	b.Helper()
	for seen, chunk := []byte{}, make([]byte, 4096); !bytes.Contains(seen, []byte(text)); {
		n, err := r.Read(chunk)
		if seen = append(seen, chunk[:n]...); n == 0 && err != nil {
			b.Fatalf("%v before %q, after %q", err, text, seen)
		}
	}
}

// BenchmarkFirstScreen times a new process until its first screen is drawn, on a
// terminal that answers no question.
func BenchmarkFirstScreen(b *testing.B) {
	program, data := built(b), b.TempDir()
	var total time.Duration
	for b.Loop() {
		cmd, start := exec.Command(program, "--data", data), time.Now()
		terminal, err := pty.StartWithSize(cmd, &pty.Winsize{Rows: 24, Cols: 80})
		if err != nil {
			b.Fatal(err)
		}
		readUntil(b, terminal, "help")
		total += time.Since(start)
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
		terminal.Close()
	}
	b.ReportMetric(total.Seconds()*1e3/float64(b.N), "ms/screen")
}

// BenchmarkVerdict times a job from the last byte of its burst, on a serial port,
// to its verdict. That includes signing the record and putting it on disk.
func BenchmarkVerdict(b *testing.B) { timeVerdicts(b, built(b), b.TempDir()) }

func timeVerdicts(b *testing.B, program, data string) {
	var total time.Duration
	for b.Loop() {
		receiver, port, err := pty.Open()
		if err != nil {
			b.Fatal(err)
		}
		output, w := io.Pipe()
		cmd := exec.Command(program, "verify", "--data", data, "--json", "--expect", "ADCC40504000185", "--tester", "serial:"+port.Name())
		cmd.Stdout, cmd.Stderr = w, w
		if err := cmd.Start(); err != nil {
			b.Fatal(err)
		}
		readUntil(b, output, "self-test now")
		_, _ = io.WriteString(receiver, "FFFED0D6E6202820000C29FF51041775302D\r\n")
		start := time.Now()
		readUntil(b, output, `"verdict":"pass"`)
		total += time.Since(start)
		output.Close()
		_ = cmd.Wait()
		receiver.Close()
		port.Close()
	}
	b.ReportMetric(total.Seconds()*1e3/float64(b.N), "ms/verdict")
}
