package port

import (
	"errors"
	"io/fs"
	"os"
	"os/user"
	"slices"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

func accessTo(name string) access {
	const groupReadWrite = 0o060
	info, err := os.Stat(name)
	if err != nil || info.Mode()&groupReadWrite != groupReadWrite {
		return access{}
	}
	stat, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return access{}
	}
	id := strconv.FormatUint(uint64(stat.Gid), 10)
	a := access{group: id}
	if group, err := user.LookupGroupId(id); err == nil {
		a.group = group.Name
	}
	if me, err := user.Current(); err == nil {
		ids, _ := me.GroupIds()
		a.member = slices.Contains(ids, id)
	}
	return a
}

func forbidden(path string) bool {
	return errors.Is(unix.Access(path, unix.R_OK|unix.W_OK), fs.ErrPermission)
}
