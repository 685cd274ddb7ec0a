package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"time"
)

// A file is one to be packed or written. Its name has forward slashes.
type file struct {
	name       string
	data       []byte
	executable bool
}

func (f file) mode() fs.FileMode {
	if f.executable {
		return 0o755
	}
	return 0o644
}

// under returns copies of files, moved into dir.
func under(dir string, files []file) []file {
	moved := make([]file, len(files))
	for i, f := range files {
		f.name = dir + "/" + f.name
		moved[i] = f
	}
	return moved
}

func zipped(files []file, at time.Time) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range files {
		header := zip.FileHeader{Name: f.name, Method: zip.Deflate, Modified: at}
		header.SetMode(f.mode())
		w, err := archive.CreateHeader(&header)
		if err == nil {
			_, err = w.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}

// tarball packs files as dpkg needs them: in GNU format, each after its folders.
func tarball(files []file, at time.Time) ([]byte, error) {
	var out bytes.Buffer
	archive := tar.NewWriter(&out)
	add := func(kind byte, f file) error {
		err := archive.WriteHeader(&tar.Header{Typeflag: kind, Name: f.name, Size: int64(len(f.data)), Mode: int64(f.mode()),
			ModTime: at, Uname: "root", Gname: "root", Format: tar.FormatGNU})
		if err == nil {
			_, err = archive.Write(f.data)
		}
		return err
	}
	var err error
	added := map[string]bool{}
	for _, f := range files {
		for i, c := range f.name {
			if folder := f.name[:i+1]; c == '/' && !added[folder] {
				added[folder] = true
				err = errors.Join(err, add(tar.TypeDir, file{name: folder, executable: true}))
			}
		}
		err = errors.Join(err, add(tar.TypeReg, f))
	}
	if err := errors.Join(err, archive.Close()); err != nil {
		return nil, err
	}
	return gzipped(out.Bytes())
}

func gzipped(data []byte) ([]byte, error) {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write(data)
	err = errors.Join(err, w.Close())
	return out.Bytes(), err
}
