package sound

import (
	"errors"
	"fmt"
	"runtime"
	"slices"
	"unsafe"

	"golang.org/x/sys/windows"
)

var winmm = windows.NewLazySystemDLL("winmm.dll")

// waveIn calls the function of winmm whose name ends so.
//
//go:uintptrescapes
func waveIn(name string, args ...uintptr) error {
	const badDevice, inUse, noDriver = 2, 4, 6
	switch code, _, _ := winmm.NewProc("waveIn" + name).Call(args...); code {
	case 0:
		return nil
	case badDevice, noDriver:
		return errors.New("Windows has no such sound input. Plug it in")
	case inUse:
		return errors.New("another program is using it. Close that program")
	default:
		return fmt.Errorf("Windows gave error %d. Check that desktop apps may use the microphone, under Privacy in its Settings", code)
	}
}

type capabilities struct {
	_    [8]byte
	name [32]uint16
	_    [8]byte
}

type format struct {
	tag, channels        uint16
	rate, bytesPerSecond uint32
	block, bits, extra   uint16
}

type header struct {
	data             *byte
	length, recorded uint32
	_                uintptr
	flags, _         uint32
	_, _             uintptr
}

// Inputs lists the inputs in the order of their numbers, which change as they come and go.
func Inputs() (inputs []Input, err error) {
	count, _, _ := winmm.NewProc("waveInGetNumDevs").Call()
	for i := range count {
		var c capabilities
		if err := waveIn("GetDevCapsW", i, uintptr(unsafe.Pointer(&c)), unsafe.Sizeof(c)); err != nil {
			return nil, err
		}
		name := windows.UTF16ToString(c.name[:])
		inputs = append(inputs, Input{ID: name, Name: name})
	}
	return inputs, nil
}

func record(in Input, s *Stream) (stop func(), err error) {
	const usualInput, byEvent, pcm, done, bufferSize = 0xFFFFFFFF, 0x50000, 1, 1, Rate / 10
	number := uintptr(usualInput)
	if inputs, _ := Inputs(); in.ID != "" {
		number = uintptr(slices.Index(inputs, in))
	}
	event, err := windows.CreateEvent(nil, 0, 0, nil)
	if err != nil {
		return nil, err
	}
	var device uintptr
	f := format{pcm, 1, Rate, 2 * Rate, 2, 16, 0}
	if err := waveIn("Open", uintptr(unsafe.Pointer(&device)), number, uintptr(unsafe.Pointer(&f)), uintptr(event), 0, byEvent); err != nil {
		return nil, errors.Join(err, windows.CloseHandle(event))
	}
	var pins runtime.Pinner
	headers := make([]header, 16)
	pins.Pin(&headers[0])
	each := func(name string, h *header) error {
		return waveIn(name, device, uintptr(unsafe.Pointer(h)), unsafe.Sizeof(*h))
	}
	for i := range headers {
		h := &headers[i]
		h.data, h.length = &make([]byte, bufferSize)[0], bufferSize
		pins.Pin(h.data)
		err = errors.Join(err, each("PrepareHeader", h), each("AddBuffer", h))
	}
	ended := make(chan struct{})
	go func() {
		defer close(ended)
		err := errors.Join(err, waveIn("Start", device))
		for next := 0; err == nil && s.open.Err() == nil; {
			if h := &headers[next]; h.flags&done == 0 {
				_, err = windows.WaitForSingleObject(event, 100)
			} else {
				_, _ = s.Write(unsafe.Slice(h.data, h.recorded))
				err, next = each("AddBuffer", h), (next+1)%len(headers)
			}
		}
		s.fail(fmt.Errorf("%s was lost: %w", s.Name, err))
		// Nothing more can be done about a device that will not close.
		_ = waveIn("Reset", device)
		for i := range headers {
			_ = each("UnprepareHeader", &headers[i])
		}
		_, _ = waveIn("Close", device), windows.CloseHandle(event)
		pins.Unpin()
	}()
	return func() { <-ended }, nil
}
