package aircraft

// The formulas are those of github.com/wiedehopf/tar1090 and
// github.com/guillaumemichel/icao-nnumber_converter, or were fitted to
// github.com/wiedehopf/tar1090-db. Each holds for at least 92 % of the aircraft
// in that database. South Africa's has lapsed, and is left out.

const (
	letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZ"
	digits  = "0123456789"
)

// dense packs three letters without gaps.
func dense(prefix string, base int) positional {
	return positional{prefix, base, []place{{letters, 676}, {letters, 26}, {letters, 1}}}
}

// fiveBits gives each of three letters five bits, with A = 0.
func fiveBits(prefix string, base int) positional {
	return positional{prefix, base, []place{{letters, 1024}, {letters, 32}, {letters, 1}}}
}

// fiveBitsFromOne is fiveBits with A = 1.
func fiveBitsFromOne(prefix string, base int) positional { return fiveBits(prefix, base+1057) }

func decimal(prefix string, base, length int) positional {
	p := positional{prefix, base, make([]place, length)}
	for i, weight := length-1, 1; i >= 0; i, weight = i-1, weight*10 {
		p.places[i] = place{digits, weight}
	}
	return p
}

// starting limits the first place to the given characters. Its base is that of the first of them.
func (p positional) starting(characters string) positional {
	p.places[0].characters = characters
	return p
}

// sweden is the one scheme that an authority has stated: LFS 2007:30, annex 1.
var sweden = fiveBitsFromOne("SE-", 0x4A8000)

var schemes = []scheme{
	&sweden, unitedStates{}, germanGliders{},
	dense("C-F", 0xC00001), dense("C-G", 0xC044A9), dense("C-I", 0xC08951),
	fiveBitsFromOne("D-A", 0x3C4000).starting(letters[:15]), dense("D-A", 0x3C0001).starting(letters[15:]),
	fiveBitsFromOne("D-B", 0x3C8000).starting(letters[:15]), dense("D-B", 0x3C2001).starting(letters[15:]),
	dense("D-C", 0x3CC000), dense("D-E", 0x3D04A8), dense("D-F", 0x3D4950),
	dense("D-G", 0x3D8DF8), dense("D-H", 0x3DD2A0), dense("D-I", 0x3E1748),
	fiveBits("F-B", 0x380000), fiveBits("F-G", 0x390000), fiveBits("F-H", 0x398000), fiveBits("F-O", 0x3A0000),
	fiveBitsFromOne("OO-", 0x448000), fiveBitsFromOne("OY-", 0x458000), dense("OH-", 0x460000),
	dense("HB-", 0x4B0000), decimal("HB-", 0x4B44A7, 4), decimal("RA-", 0x140000, 5),
	positional{"VH-", 0x7C0000, []place{{letters + digits, 1296}, {letters + digits, 36}, {letters + digits, 1}}},
	positional{"JA", 0x840000, []place{{digits, 22984}, {digits, 916}, {digits, 34}, {digits + plainLetters, 1}}},
	positional{"JA", 0x840000 + 340, []place{{digits, 22984}, {digits, 916}, {plainLetters, 24}, {plainLetters, 1}}},
	positional{"HL", 0x718000, []place{{digits, 2048}, {digits[:8], 256}, {digits, 16}, {digits, 1}}},
	fiveBitsFromOne("SX-", 0x468000), fiveBitsFromOne("CS-", 0x490000), fiveBitsFromOne("YR-", 0x4A0000),
	fiveBitsFromOne("TC-", 0x4B8000), fiveBits("YU-", 0x4C0000), dense("HA-", 0x470000),
	fiveBitsFromOne("9V-", 0x768000), fiveBitsFromOne("AP-", 0x760000), fiveBitsFromOne("JY-", 0x740000),
	fiveBitsFromOne("EP-", 0x730000), fiveBitsFromOne("YI-", 0x728000), fiveBitsFromOne("YK-", 0x778000),
	fiveBitsFromOne("HS-", 0x880000), fiveBits("TS-", 0x028000),
	positional{"LV-", 0xE00000 + 4096 + 64 + 1, []place{{letters, 4096}, {letters, 64}, {letters, 1}}},
	decimal("CU-T1", 0x0B0000+1000, 3),
}

// germanGliders is dense, but steps over a range that others hold.
type germanGliders struct{}

var gliders = dense("D-K", 0x3E5BF0)

const gliderGapStart, gliderGap = 0x3E8000, 0x4000

func (germanGliders) address(mark string) (int, bool) {
	n, ok := gliders.address(mark)
	if n >= gliderGapStart {
		n += gliderGap
	}
	return n, ok
}

func (germanGliders) mark(address int) (string, bool) {
	switch {
	case address >= gliderGapStart+gliderGap:
		address -= gliderGap
	case address >= gliderGapStart:
		return "", false
	}
	return gliders.mark(address)
}
