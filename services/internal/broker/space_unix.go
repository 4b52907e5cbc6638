//go:build linux || darwin || freebsd

package broker

import "syscall"

func freeSpace(dir string) (bytes uint64, known bool) {
	var disk syscall.Statfs_t
	err := syscall.Statfs(dir, &disk)
	return uint64(float64(disk.Bavail) * float64(disk.Bsize)), err == nil && disk.Blocks > 0
}
