package main

import (
	"cmp"
	"fmt"
	"io"
	"time"
)

// figure is one line of the results. Its target applies to its ratio.
type figure struct {
	work, measured, floor string
	ratio                 float64
	target                target
}

type target struct {
	text string
	met  func(float64) bool
}

func atLeast(bound float64) target {
	return target{fmt.Sprintf("at least %g", bound), func(ratio float64) bool { return ratio >= bound }}
}

func atMost(bound float64) target {
	return target{fmt.Sprintf("at most %g", bound), func(ratio float64) bool { return ratio <= bound }}
}

// limit is a figure that has a bound of its own, and no floor.
func limit(work string, value, bound float64, unit string) figure {
	if value == 0 {
		return figure{work: work, measured: "not measured on this system"}
	}
	return figure{
		work: work, measured: fmt.Sprintf("%.0f %s", value, unit),
		target: target{fmt.Sprintf("under %g %s", bound, unit), func(float64) bool { return value < bound }},
	}
}

func memory(work string, bytes int64, megabytes float64) figure {
	return limit(work+": peak memory", float64(bytes)/1e6, megabytes, "MB")
}

func seconds(d time.Duration) string           { return fmt.Sprintf("%.2f s", d.Seconds()) }
func milliseconds(d time.Duration) float64     { return d.Seconds() * 1000 }
func ratio(a, b time.Duration) float64         { return a.Seconds() / b.Seconds() }
func rate(count int, d time.Duration) float64  { return float64(count) / d.Seconds() }
func perSecond(rate float64, of string) string { return fmt.Sprintf("%.0f %s/s", rate, of) }

func (f figure) String() string {
	var ratio, verdict string
	if f.ratio != 0 {
		ratio = fmt.Sprintf("%.3g", f.ratio)
	}
	if f.target.met != nil {
		verdict = map[bool]string{true: "met", false: "MISSED"}[f.target.met(f.ratio)]
	}
	return fmt.Sprintf("| %s | %s | %s | %s | %s | %s |", f.work, f.measured, cmp.Or(f.floor, "-"), cmp.Or(ratio, "-"), cmp.Or(f.target.text, "-"), verdict)
}

func (b *bench) note(figures ...figure) {
	for _, f := range figures {
		fmt.Println(f)
	}
	b.figures = append(b.figures, figures...)
}

func writeTable(out io.Writer, figures []figure) {
	fmt.Fprint(out, "\n| Work | Measured | Floor | Ratio | Target | |\n|---|---|---|---|---|---|\n")
	for _, f := range figures {
		fmt.Fprintln(out, f)
	}
}
