package monitor

// threshold is the least count of decisions that is shown, and the step in which greater ones are.
const threshold = 5

// count is a figure as it may be shown. Even a bar's length comes from here, not from the true one.
type count struct {
	N   int64
	Few bool // From 1 to 4. N is then only something to draw.
}

// mask hides a small count, and rounds any other down: exact totals would give a hidden one away by subtraction.
func mask(n int64) count {
	if 0 < n && n < threshold {
		return count{threshold / 2, true}
	}
	return count{N: n - n%threshold}
}

// exact reports whether a series counts failures, which hold no decision and are no part of any sum that does.
func (s series) exact() bool { return s.Key == "monitor.failed" || s.Key == "monitor.stopped" }

func (s series) show(n int64) count {
	if s.exact() {
		return count{N: n}
	}
	return mask(n)
}
