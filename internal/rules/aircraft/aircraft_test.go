package aircraft

import (
	"strings"
	"testing"

	"beaconbench/frame"
)

// Real aircraft, from github.com/wiedehopf/tar1090-db, and the ends of the N-numbers.
var pairs = map[string]frame.Address{
	"N265KJ": 0xA2927A, "N553SN": 0xA70C2D, "N8847Q": 0xAC300D, "C-FCYX": 0xC007D0, "C-FJKG": 0xC018CF,
	"C-FTHF": 0xC032E8, "C-GGAQ": 0xC05491, "C-GODB": 0xC069F0, "C-GXHM": 0xC08227, "C-ICEP": 0xC08F10,
	"C-IGHA": 0xC099DF, "C-IKSL": 0xC0A598, "D-ABUF": 0x3C4AA6, "D-AIIB": 0x3C6522, "D-ANCK": 0x3C786B,
	"D-ASIA": 0x3C08BD, "D-AVZY": 0x3C127B, "D-AZMN": 0x3C1BAE, "D-BDCA": 0x3C9061, "D-BHRO": 0x3CA24F,
	"D-BMHD": 0x3CB504, "D-BPMI": 0x3C2141, "D-BTLT": 0x3C2BC2, "D-BUZZ": 0x3C2FD8, "D-CAWT": 0x3CC24F,
	"D-CITY": 0x3CD726, "D-CSGD": 0x3CF027, "D-EEVE": 0x3D115E, "D-EMXM": 0x3D26BA, "D-ETMD": 0x3D380F,
	"D-FBNV": 0x3D4D5B, "D-FMCP": 0x3D6943, "D-FSRS": 0x3D7AA4, "D-GCBB": 0x3D935B, "D-GJAP": 0x3DA5CB,
	"D-GUSY": 0x3DC4B4, "D-HARI": 0x3DD462, "D-HJMD": 0x3DEB9F, "D-HXFG": 0x3E0FE4, "D-ICEE": 0x3E1CFC,
	"D-ILIA": 0x3E3524, "D-ISPO": 0x3E4864, "D-KGCL": 0x3E6C07, "D-KKCN": 0x3E7699, "D-KMAJ": 0x3E7BA9,
	"F-BLZS": 0x382F32, "F-BRIZ": 0x384519, "F-BVSD": 0x385643, "F-GNEO": 0x39348E, "F-GUSC": 0x395242,
	"F-GXLN": 0x395D6D, "F-HHBA": 0x399C20, "F-HRDG": 0x39C466, "F-HXSF": 0x39DE45, "F-OLAV": 0x3A2C15,
	"F-OMER": 0x3A3091, "F-OSJU": 0x3A4934, "SE-JZZ": 0x4AAB5A, "SE-RND": 0x4AC9C4, "SE-RTV": 0x4ACA96,
	"OO-ETA": 0x449681, "OO-MED": 0x44B4A4, "OO-SNQ": 0x44CDD1, "OY-ERS": 0x459653, "OY-MAD": 0x45B424,
	"OY-VKE": 0x45D965, "OH-EAX": 0x460AA7, "OH-MIP": 0x46208F, "OH-VAD": 0x463777, "HB-FPP": 0x4B0EC9,
	"HB-JLR": 0x4B18F3, "HB-VAD": 0x4B3777, "HB-3236": 0x4B514B, "HB-3411": 0x4B51FA, "HB-3473": 0x4B5238,
	"RA-73103": 0x151D8F, "RA-73309": 0x151E5D, "RA-73782": 0x152036, "VH-AP7": 0x7C023D, "VH-PXY": 0x7C4F44,
	"VH-XNI": 0x7C764C, "JA09WJ": 0x842370, "JA210P": 0x84B73B, "JA903P": 0x872885, "HL8500": 0x71C500,
	"HL8554": 0x71C554, "HL8707": 0x71C707, "SX-GJB": 0x469D42, "SX-NAO": 0x46B82F, "SX-OBO": 0x46BC4F,
	"CS-DJK": 0x49114B, "CS-LUB": 0x4932A2, "CS-TSY": 0x495279, "YR-AGB": 0x4A04E2, "YR-HLA": 0x4A2181,
	"YR-SUN": 0x4A4EAE, "TC-ISK": 0x4BA66B, "TC-LUR": 0x4BB2B2, "TC-RSI": 0x4BCA69, "YU-APO": 0x4C01EE,
	"YU-ASD": 0x4C0243, "YU-PDD": 0x4C3C63, "HA-KAZ": 0x471A81, "HA-LGU": 0x471DBC, "HA-LZT": 0x471FA9,
	"9V-MBS": 0x76B453, "9V-SCU": 0x76CC75, "9V-THF": 0x76D106, "AP-BOD": 0x7609E4, "AP-BON": 0x7609EE,
	"AP-NSH": 0x763A68, "JY-AZD": 0x740744, "JY-RAI": 0x744829, "JY-REA": 0x7448A1, "EP-JIB": 0x732922,
	"EP-MJC": 0x733543, "EP-MTC": 0x733683, "YI-ASN": 0x72866E, "YI-BAE": 0x728825, "YI-BAV": 0x728836,
	"YK-AKG": 0x778567, "YK-AYE": 0x778725, "YK-BAE": 0x778825, "HS-LGI": 0x8830E9, "HS-LWH": 0x8832E8,
	"HS-VZC": 0x885B43, "TS-IMB": 0x02A181, "TS-ING": 0x02A1A6, "TS-ITB": 0x02A261, "LV-KBI": 0xE0B089,
	"LV-KIV": 0xE0B256, "LV-KMY": 0xE0B359, "CU-T1240": 0x0B04D8, "CU-T1454": 0x0B05AE, "CU-T1711": 0x0B06AF,
	"N1": 0xA00001, "N1A": 0xA00002, "N1ZZ": 0xA00259, "N10": 0xA0025A, "N12345": 0xA061D9,
	"N99999": 0xADF7C7, "SE-LFV": 0x4AB0D6,
}

func TestRealPairs(t *testing.T) {
	for mark, want := range pairs {
		for _, written := range []string{mark, strings.ReplaceAll(mark, "-", "")} {
			if got, official := AddressOf(Mark(written)); got != want || official != strings.HasPrefix(mark, "SE-") {
				t.Errorf("AddressOf(%s) = %s, %t; want %s", written, got, official, want)
			}
		}
		if got := MarkOf(want); got != Mark(mark) {
			t.Errorf("MarkOf(%s) = %q, want %s", want, got, mark)
		}
	}
}

func TestMarksWithoutAScheme(t *testing.T) {
	for _, mark := range []string{"", "N", "N0", "N1I", "N1A1", "N123456", "G-ABCD", "4X-NIV", "ZS-DMI", "SE-A12", "D-MABC", "S-ELFV"} {
		if got, _ := AddressOf(Mark(mark)); got != 0 {
			t.Errorf("AddressOf(%q) = %s", mark, got)
		}
	}
}

func TestEveryNNumberHasItsOwnAddress(t *testing.T) {
	for address := firstNNumber; address <= lastNNumber; address++ {
		mark, _ := unitedStates{}.mark(address)
		if got, ok := (unitedStates{}).address(mark); !ok || got != address {
			t.Fatalf("%06X is %s, and that is %06X", address, mark, got)
		}
	}
}
