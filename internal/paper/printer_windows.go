package paper

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"time"

	"golang.org/x/sys/windows"
)

// send asks the program that is registered for PDF files to print one. No command interpreter is involved.
func send(_ context.Context, pdf []byte, printer Printer) error {
	printerName := printer.Name
	path, err := spool(pdf)
	if err != nil {
		return fmt.Errorf("the file to print cannot be written: %w. Make room there, or %s", err, wayOut)
	}
	verb, args := "print", (*uint16)(nil)
	if printerName != "" {
		verb, args = "printto", windows.StringToUTF16Ptr(`"`+printerName+`"`)
	}
	// The shell may hand the verb to an extension, which needs COM on the calling thread.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if windows.CoInitializeEx(0, windows.COINIT_APARTMENTTHREADED|windows.COINIT_DISABLE_OLE1DDE) == nil {
		defer windows.CoUninitialize()
	}
	err = windows.ShellExecute(0, windows.StringToUTF16Ptr(verb), windows.StringToUTF16Ptr(path), args, nil, windows.SW_HIDE)
	switch {
	case errors.Is(err, windows.ERROR_NO_ASSOCIATION):
		return errors.New("no program on this computer can print PDF files. Make a PDF reader, not a browser, the default for them, or " + wayOut)
	case err != nil:
		return fmt.Errorf("%s did not accept the job (%w). Check it under Printers & scanners, or %s", printerCalled(printerName), err, wayOut)
	}
	return nil
}

// spool writes pdf to a temporary file. Nothing says when the reader has done
// with it, so each call clears away those of earlier days.
func spool(pdf []byte) (path string, err error) {
	const pattern = "beaconbench-print-*.pdf"
	earlier, _ := filepath.Glob(filepath.Join(os.TempDir(), pattern))
	for _, path := range earlier {
		if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > 24*time.Hour {
			_ = os.Remove(path) // one that is still open goes the next time
		}
	}
	f, err := os.CreateTemp("", pattern)
	if err != nil {
		return "", err
	}
	_, err = f.Write(pdf)
	return f.Name(), errors.Join(err, f.Close())
}
