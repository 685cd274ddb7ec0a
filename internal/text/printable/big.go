package printable

import "strings"

// glyphs are five dots high, with a word for each row. Zero is slashed, and B
// and D have square backs, so that neither passes for 8 or O.
var glyphs = map[rune]string{
	'0': ".##. #.## #..# ##.# .##.", '1': ".#. ##. .#. .#. ###", '2': "###. ...# .##. #... ####", '3': "###. ...# .##. ...# ###.",
	'4': "#..# #..# #### ...# ...#", '5': "#### #... ###. ...# ###.", '6': ".##. #... ###. #..# .##.", '7': "#### ...# ..#. .#.. .#..",
	'8': ".##. #..# .##. #..# .##.", '9': ".##. #..# .### ...# .##.", 'A': ".##. #..# #### #..# #..#", 'B': "###. #..# ###. #..# ###.",
	'C': ".### #... #... #... .###", 'D': "###. #..# #..# #..# ###.", 'E': "#### #... ###. #... ####", 'F': "#### #... ###. #... #...",
	'G': ".### #... #.## #..# .###", 'H': "#..# #..# #### #..# #..#", 'I': "### .#. .#. .#. ###", 'J': "...# ...# ...# #..# .##.",
	'K': "#..# #.#. ##.. #.#. #..#", 'L': "#... #... #... #... ####", 'M': "#...# ##.## #.#.# #...# #...#", 'N': "#...# ##..# #.#.# #..## #...#",
	'O': ".##. #..# #..# #..# .##.", 'P': "###. #..# ###. #... #...", 'Q': ".##.. #..#. #..#. #.##. .##.#", 'R': "###. #..# ###. #.#. #..#",
	'S': ".### #... .##. ...# ###.", 'T': "##### ..#.. ..#.. ..#.. ..#..", 'U': "#..# #..# #..# #..# .##.", 'V': "#...# #...# #...# .#.#. ..#..",
	'W': "#...# #...# #.#.# ##.## #...#", 'X': "#...# .#.#. ..#.. .#.#. #...#", 'Y': "#...# .#.#. ..#.. ..#.. ..#..", 'Z': "#### ...# .##. #... ####",
	'-': "... ... ### ... ...", '/': "...# ..#. .##. .#.. #...", ' ': ". . . . .",
}

// halves draws two dots, one above the other, as one character.
var halves = map[string]string{"..": " ", "#.": "▀", ".#": "▄", "##": "█"}

// Big returns text in three lines. It reports false if text holds anything but
// A-Z, digits, spaces, hyphens and slashes.
func Big(text string) (string, bool) {
	var lines [3]string
	for i, r := range text {
		glyph, ok := glyphs[r]
		if !ok {
			return "", false
		}
		rows := strings.Fields(glyph)
		rows = append(rows, strings.Repeat(".", len(rows[0])))
		for line := range lines {
			if i > 0 {
				lines[line] += " "
			}
			upper, lower := rows[2*line], rows[2*line+1]
			for x := range upper {
				lines[line] += halves[upper[x:x+1]+lower[x:x+1]]
			}
		}
	}
	return strings.Join(lines[:], "\n"), true
}
