package large

import (
	"os"
	"syscall"
	"unsafe"
)

const hugePage = 2 << 20

// Make returns a new slice that the system is asked to back with huge pages, if it
// is large. Random access to such an array otherwise misses the address cache nearly
// every time, and most Linux systems give huge pages only on request.
func Make[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	if size := capacity * int(unsafe.Sizeof(*new(T))); size >= 2*hugePage {
		bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size)
		skip := int(-uintptr(unsafe.Pointer(&bytes[0])) % uintptr(os.Getpagesize()))
		_ = syscall.Madvise(bytes[skip:], syscall.MADV_HUGEPAGE) // only a hint
	}
	return s
}
