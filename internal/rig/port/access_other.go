//go:build !linux

package port

// accessTo knows no group: only Linux keeps serial ports for one.
func accessTo(string) access { return access{} }

func forbidden(string) bool { return false }
