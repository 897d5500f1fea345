package consent

import (
	"slices"
	"time"
)

// windows is a set of windows, which may overlap.
type windows []Window

func (all windows) where(keep func(Window) bool) windows {
	var kept windows
	for _, w := range all {
		if keep(w) {
			kept = append(kept, w)
		}
	}
	return kept
}

func (all windows) lastToClose() (Window, bool) {
	if len(all) == 0 {
		return Window{}, false
	}
	return slices.MaxFunc(all, func(a, b Window) int { return a.Closes.Compare(b.Closes) }), true
}

// openAt is the window open at t that stays open longest.
func (all windows) openAt(t time.Time) (Window, bool) {
	return all.where(func(w Window) bool { return w.OpenAt(t) }).lastToClose()
}

func (all windows) endedBy(t time.Time) (Window, bool) {
	return all.where(func(w Window) bool { return w.Sealed || !t.Before(w.Closes) }).lastToClose()
}

func (all windows) nextAfter(t time.Time) (Window, bool) {
	future := all.where(func(w Window) bool { return t.Before(w.Opens) })
	if len(future) == 0 {
		return Window{}, false
	}
	return slices.MinFunc(future, func(a, b Window) int { return a.Opens.Compare(b.Opens) }), true
}
