package monitor

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"net/http"
	"strconv"
	"strings"

	"pregresso/portal/internal/locale"
	"pregresso/portal/internal/staff"
	"pregresso/shared/audit"
	"pregresso/shared/rome"
)

// download sends what write makes of the figures, in a file whose name begins with prefix.
func (p *Pages) download(prefix string, write func(*locale.Language, filter, figures) []byte) func(*staff.Request, filter) error {
	return func(r *staff.Request, f filter) error {
		if err := r.Record(audit.Download, ""); err != nil {
			return err
		}
		all, err := p.read(r.Ctx(), f)
		if err != nil {
			return err
		}
		r.Header("Content-Disposition", fmt.Sprintf(`attachment; filename="%s-%s-%s.csv"`, prefix, cmp.Or(f.Region, "italia"), all.today()))
		r.Data(http.StatusOK, "text/csv; charset=utf-8", write(r.Lang, f, all))
		return nil
	}
}

// spreadsheet writes the exact figures as one table, fit for a pivot. Regions go by name, since 030
// would turn into 30.
func spreadsheet(lang *locale.Language, _ filter, all figures) []byte {
	var out sheet
	t, number, today := lang.Text, func(n int64) string { return strconv.FormatInt(n, 10) }, dayCell(all.today())

	out.write(t("monitor.measure"), t("monitor.day"), t("monitor.region"), t("monitor.user"), t("monitor.kind"), t("monitor.outcome"), t("monitor.count"))
	for _, l := range all.Lines {
		out.write(t("monitor.transactions"), dayCell(l.Day), regionName(lang, l.Region), viaName(lang, l.Via),
			t("monitor.kind."+l.Kind), t("monitor.outcome."+l.Outcome), number(l.Total))
	}
	for _, r := range standingChart(lang, all.Standing).Rows {
		out.write(t("monitor.standing"), today, r.Label, "", "", "", number(r.Values[0]))
	}
	for _, r := range deliveryChart(lang, all.Deliveries).Rows {
		for i, state := range deliverySeries {
			out.write(t("monitor.delivery"), today, r.Label, "", "", t(state.Key), number(r.Values[i]))
		}
	}
	return out.bytes()
}

// sheet is a CSV file as Excel expects it in Italy: a byte order mark, semicolons, and the day first.
type sheet [][]string

func (s *sheet) write(cells ...string) {
	for i, cell := range cells {
		cells[i] = asText(cell)
	}
	*s = append(*s, cells)
}

func (s *sheet) bytes() []byte {
	out := bytes.NewBufferString("\uFEFF")
	file := csv.NewWriter(out)
	file.Comma, file.UseCRLF = ';', true
	_ = file.WriteAll(*s) // A buffer takes everything.
	return out.Bytes()
}

func dayCell(d rome.Date) string { return fmt.Sprintf("%02d/%02d/%04d", d.Day, d.Month, d.Year) }

// asText keeps a spreadsheet from running a cell as a formula. A locale file or an office's name can hold anything.
func asText(cell string) string {
	if strings.IndexAny(strings.TrimSpace(cell), "=+-@＝＋－＠") == 0 {
		return "'" + cell
	}
	return cell
}
