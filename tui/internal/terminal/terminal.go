// Package terminal keeps the program from asking the terminal for its colours.
//
// Bubble Tea asks while it initialises, whatever the command, and then waits
// seconds on a terminal that never answers. Importing this package settles the
// answer beforehand. Go initialises packages in the order of their paths, as far
// as their imports allow, so this one must import nothing but Lip Gloss.
package terminal

import "github.com/charmbracelet/lipgloss"

// The screens use only the terminal's own palette, so the answer does not matter.
func init() { lipgloss.SetHasDarkBackground(true) }
