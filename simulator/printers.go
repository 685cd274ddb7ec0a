package simulator

import (
	"fmt"
	"math"
	"math/bits"
	"strconv"
	"strings"

	"beaconbench/frame"
)

// What each receiver prints. This shares nothing with the code that reads it.

const (
	syncDigits = 6
	longDigits = 36
)

// firstGeneration reports whether m is a burst that any receiver here can hear.
func firstGeneration(m frame.Message) bool {
	return !m.IsZero() && m.Protocol() != frame.SecondGeneration
}

func uncorrectable(m frame.Message) bool {
	return m.BCH1() == frame.BCHBad || m.BCH2() == frame.BCHBad
}

func lines(text ...string) string { return strings.Join(text, "\r\n") + "\r\n" }

func either(condition bool, yes, no string) string {
	if condition {
		return yes
	}
	return no
}

// padded fills a short message out to the length of a long one.
func padded(m frame.Message) string {
	return m.String() + strings.Repeat("0", longDigits-len(m.String()))
}

const (
	wteQuiet  = "SS,1,041\r"
	wteSignal = "SS,A,187\r"
)

func wteHeader(kind string, n int) string { return fmt.Sprintf("%s001%03d", kind, n%512) }

func wteChecksum(text string) string {
	var sum uint16
	for _, c := range []byte(text) {
		sum = bits.RotateLeft16(sum^uint16(c), 1)
	}
	return fmt.Sprintf("%04X", sum)
}

func printMT6(m frame.Message, n int) string {
	if !firstGeneration(m) {
		return wteQuiet
	}
	return wteSignal + lines(wteHeader("MT6", n)+padded(m)+wteChecksum(padded(m))) + wteQuiet
}

func printMT1(m frame.Message, n int) string {
	// The family sends no packet for a burst that it cannot correct.
	if !firstGeneration(m) || uncorrectable(m) {
		return wteQuiet
	}
	place := strings.Repeat("-", 15)
	if p, ok := m.Position(); ok {
		place = wteAngle(p.Lat, 2, "N", "S") + wteAngle(p.Lon, 3, "E", "W")
	}
	bits25to88, err := strconv.ParseUint(m.String()[syncDigits:syncDigits+16], 16, 64)
	if err != nil {
		return wteQuiet
	}
	packet := fmt.Sprintf("%s%s%s%015X00%s", wteHeader("MT1", n),
		either(m.Sync() == frame.SyncSelfTest, "T", "A"), either(m.Long(), "L", "S"), bits25to88<<1>>4, place)
	return wteSignal + lines(packet+wteChecksum(packet)) + wteQuiet
}

func wteAngle(angle frame.Degrees, width int, positive, negative string) string {
	seconds := int(math.Round(math.Abs(float64(angle)) * 3600))
	return fmt.Sprintf("%0*d%02d%02d%s", width, seconds/3600, seconds/60%60, seconds%60, either(angle < 0, negative, positive))
}

func printSarsatJRX(m frame.Message, _ int) string {
	if !firstGeneration(m) {
		return ""
	}
	var raw strings.Builder
	for hex := padded(m); hex != ""; hex = hex[2:] {
		raw.WriteString(hex[:2] + " ")
	}
	text := either(m.Long(), "", lines("Frame timeout !")) + lines(raw.String()) +
		either(uncorrectable(m), lines("Frame error !"), "") +
		lines(either(m.Sync() == frame.SyncSelfTest, "Self-test 406", "Distress 406"), m.Protocol().Title(), m.Country().String())
	if p, ok := m.Position(); ok {
		text += lines(p.String())
	}
	return text + lines(m.ID().String())
}

func printSarduino(m frame.Message, _ int) string {
	waiting := lines("PATIENTEZ... ATTENTE RECEPTION D'UNE TRAME...")
	if !firstGeneration(m) {
		return waiting
	}
	return waiting + lines(m.String(), m.String()[syncDigits:], "-- RESULTATS DECODAGE --")
}

func printF4DVK(m frame.Message, _ int) string {
	if !firstGeneration(m) {
		return lines("[slicer] no sync / no frame in this window")
	}
	return lines(
		"[burst]  peak=9120 rms=2410 (38% of floor) clip=0% adc[1470..2630] dc=2046 floorRMS=6300 -> decoding",
		fmt.Sprintf("[slicer] %d bits: %s", 4*len(m.String()), m),
		"[decode] BCH "+either(uncorrectable(m), "uncorrectable", "OK"))
}

func printDec406V7(m frame.Message, _ int) string {
	const waiting = "****Attente de Trames****\n"
	if !firstGeneration(m) {
		return waiting
	}
	return waiting + "\n" +
		either(m.BCH1() == frame.BCHOK, " CRC_1 OK\n\r", "") + either(m.BCH2() == frame.BCHOK, " CRC_2 OK\n\r", "") +
		"Contenu hexadécimal: \n\r" + strings.ToLower(m.String()[syncDigits:]) + "\n\r" +
		lines(either(m.Sync() == frame.SyncSelfTest, "Trame de test...", "Trame d'alerte..."),
			either(m.Long(), "Trame longue 144 bits", "Trame courte 112 bits"))
}

func printDec406V10(m frame.Message, _ int) string {
	if m.IsZero() {
		return ""
	}
	hex := m.String()
	if firstGeneration(m) {
		hex = hex[syncDigits:]
	}
	// This version's "Hex ID" is a label of its own.
	return fmt.Sprintf("Hexadecimal content: %s\nHex ID: %s-USR-%04X-00000000\n", strings.ToLower(hex), either(m.Long(), "LG", "SH"), int(m.Country()))
}
