package trust

import (
	"errors"
	"testing"
)

func TestAURLNeedsASigner(t *testing.T) {
	_, err := OpenFeed[any](t.Context(), nil, Source{Location: "http://localhost:1/metadata"}, nil)
	if !errors.Is(err, ErrNoSigner) {
		t.Errorf("got %v", err)
	}
}

func TestPlainHTTPIsForLoopbackOnly(t *testing.T) {
	for location, good := range map[string]bool{
		"https://idp.example/metadata": true, "http://localhost:1/": true, "http://[::1]/": true,
		"http://idp.example/": false, "http://localhost.idp.example/": false, "ftp://localhost/": false, "https:///": false,
	} {
		if err := CheckURL(location); (err == nil) != good {
			t.Errorf("%s: got %v", location, err)
		}
	}
}
