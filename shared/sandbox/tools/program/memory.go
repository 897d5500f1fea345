package program

import (
	"fmt"
	"os"
	"strings"
)

// PeakMemory is the most resident memory, in bytes, that the process has held. It is 0 once the
// process has ended, and where there is no /proc. The figure that comes with an exit status would
// not do: it includes what the parent held when it started the process.
func (p *Process) PeakMemory() int64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.PID()))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	var kibibytes int64
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes << 10
}
