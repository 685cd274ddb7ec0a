package logbook

import (
	"encoding/binary"
	"io"
)

// A damaged database is read a page at a time, without SQLite and without its
// header, schema or trees, any of which may be the page that is lost. The layout
// is that of "Database File Format", sections 1.6 and 2.1, at sqlite.org.

// pageBytes is SQLite's default, which the logbook has never changed.
const pageBytes = 4096

// A row is a table's row, as far as its first number.
type row struct {
	id     int
	values [][]byte
}

// eachRow visits every row that can be made out, in any leaf page of any table. An error from turn, which is called at
// each page, ends it.
func eachRow(file io.ReaderAt, size int64, turn func() error, visit func(row)) error {
	const tableLeaf, headerBytes = 13, 8
	page := make([]byte, pageBytes)
	for at := int64(pageBytes); at < size; at += pageBytes {
		if err := turn(); err != nil {
			return err
		}
		if _, err := file.ReadAt(page, at); err != nil || page[0] != tableLeaf {
			continue
		}
		for i := range min(int(binary.BigEndian.Uint16(page[3:])), (pageBytes-headerBytes)/2) {
			if start := int(binary.BigEndian.Uint16(page[headerBytes+2*i:])); start < pageBytes {
				length, cell := varint(page[start:])
				id, cell := varint(cell)
				if length <= uint64(size) {
					visit(row{int(id), values(payload(file, cell, int(length)))})
				}
			}
		}
	}
	return nil
}

// payload gathers a cell's bytes, following its overflow pages. It returns nil if they are broken.
func payload(file io.ReaderAt, cell []byte, length int) []byte {
	const link, mostLocal, leastLocal = 4, pageBytes - 35, (pageBytes-12)*32/255 - 23
	if length <= mostLocal {
		return cell[:min(length, len(cell))]
	}
	local := leastLocal + (length-leastLocal)%(pageBytes-link)
	if local > mostLocal {
		local = leastLocal
	}
	if len(cell) < local+link {
		return nil
	}
	whole, page := cell[:local:local], make([]byte, pageBytes)
	for next := cell[local:]; len(whole) < length; next = page {
		if _, err := file.ReadAt(page, (int64(binary.BigEndian.Uint32(next))-1)*pageBytes); err != nil {
			return nil
		}
		whole = append(whole, page[link:]...)
	}
	return whole[:length]
}

// values splits a row for as long as its columns are null, text or blobs.
func values(record []byte) (found [][]byte) {
	const firstBlobType = 12
	headerLength, rest := varint(record)
	if used := uint64(len(record) - len(rest)); headerLength < used || headerLength > uint64(len(record)) {
		return nil
	}
	types, body := record[len(record)-len(rest):headerLength], record[headerLength:]
	for len(types) > 0 {
		var kind uint64
		if kind, types = varint(types); kind == 0 {
			continue
		}
		length := (kind - firstBlobType) / 2
		if kind < firstBlobType || length > uint64(len(body)) {
			break
		}
		found, body = append(found, body[:length]), body[length:]
	}
	return found
}

// varint reads SQLite's, whose high bits come first. Nothing here needs its ninth byte.
func varint(b []byte) (n uint64, rest []byte) {
	for i, c := range b[:min(len(b), 8)] {
		if n = n<<7 | uint64(c&0x7F); c < 0x80 {
			return n, b[i+1:]
		}
	}
	return 0, nil
}
