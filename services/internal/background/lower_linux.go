package background

import "syscall"

// lower does so for this thread alone. The main thread stands for the whole process, and is left as it is.
func lower() {
	if thread := syscall.Gettid(); thread != syscall.Getpid() {
		_ = syscall.Setpriority(syscall.PRIO_PROCESS, thread, 10) // it only runs faster without
	}
}
