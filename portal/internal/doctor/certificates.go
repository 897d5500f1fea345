package doctor

import (
	"context"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"pregresso/shared/cli"
	"pregresso/shared/rome"
)

const renewalNotice = 30 * 24 * time.Hour

func (in Installation) certificates(context.Context) (Finding, error) {
	level, checked := OK, 0
	var faults []string
	files := maps.Collect(maps.All(in.Certificates))
	maps.Copy(files, in.Authorities)
	for _, setting := range slices.Sorted(maps.Keys(files)) {
		if files[setting] == "" {
			continue
		}
		checked++
		ends, err := expiries(setting, files[setting])
		if err != nil {
			level, faults = Danger, append(faults, err.Error()+".")
			continue
		}
		// A chain needs every link, while one authority can stand in for another.
		end := ends[0]
		if in.Authorities[setting] != "" {
			end = ends[len(ends)-1]
		}
		if left := time.Until(end); left <= 0 {
			level, faults = Danger, append(faults, fmt.Sprintf("%s expired on %s.", setting, rome.DateOf(end)))
		} else if left < renewalNotice {
			faults = append(faults, fmt.Sprintf("%s expires on %s.", setting, rome.DateOf(end)))
		}
	}
	switch {
	case checked == 0:
		return fine("No certificate is set here. Run this with each service's settings to check its own."), nil
	case faults == nil:
		return fine("The certificates set here (%d) last 30 days or more.", checked), nil
	case level == OK:
		level = Warning
	}
	return level.found("%s", strings.Join(faults, " ")).so("Replace each file with a current certificate."), nil
}

// expiries lists when each certificate in a file ends, earliest first.
func expiries(setting, path string) (ends []time.Time, err error) {
	content, err := cli.ReadFile(setting, path)
	if err != nil {
		return nil, err
	}
	for block, rest := pem.Decode(content); block != nil; block, rest = pem.Decode(rest) {
		if cert, err := x509.ParseCertificate(block.Bytes); err == nil {
			ends = append(ends, cert.NotAfter)
		}
	}
	if ends == nil {
		return nil, fmt.Errorf("%s holds no PEM certificate", setting)
	}
	slices.SortFunc(ends, time.Time.Compare)
	return ends, nil
}
