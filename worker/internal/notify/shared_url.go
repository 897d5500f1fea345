package notify

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"pregresso/shared/ident"
)

// SharingURL groups the regions whose messages go to the same place. A message does not name its
// region, so a host that gets another's acknowledges them all the same.
func SharingURL(endpoints []Endpoint) (groups [][]ident.Region) {
	byPlace := map[[4]string][]ident.Region{}
	for _, endpoint := range endpoints {
		if u, err := url.Parse(endpoint.URL); err == nil && u.Host != "" {
			place := [...]string{strings.ToLower(u.Hostname()), cmp.Or(u.Port(), "443"), strings.TrimSuffix(u.Path, "/"), u.RawQuery}
			byPlace[place] = append(byPlace[place], endpoint.Region)
		}
	}
	for _, regions := range byPlace {
		if len(regions) > 1 {
			groups = append(groups, regions)
		}
	}
	slices.SortFunc(groups, slices.Compare)
	return groups
}
