package notify

import (
	"context"
	"crypto/tls"
	"fmt"
	"net/http"
	"sync/atomic"
	"time"
)

// Check connects to a region as a delivery would, and describes the connection. It sends an empty
// HEAD request, since under TLS 1.3 a server rejects our certificate only after the handshake.
func Check(ctx context.Context, endpoint Endpoint, config *tls.Config) (string, *Failure) {
	c := newClient(endpoint, builtIn, config)
	defer c.transport.CloseIdleConnections()
	var asked atomic.Bool
	c.transport.TLSClientConfig.GetClientCertificate = func(request *tls.CertificateRequestInfo) (*tls.Certificate, error) {
		asked.Store(true)
		return config.GetClientCertificate(request)
	}
	response, _, failure := c.call(ctx, http.MethodHead, nil) //nolint:bodyclose // call has closed it.
	if failure != nil {
		return "", failure
	}
	// A SOAP service may answer HEAD with any other error, so only these say something about a delivery.
	switch status := response.StatusCode; {
	case status == http.StatusUnauthorized, status == http.StatusForbidden, status >= 502 && status <= 504, status/100 == 3:
		return "", judge(status, nil)
	}
	report := fmt.Sprintf("%s, certificate valid until %s, HEAD gives HTTP %d", tls.VersionName(response.TLS.Version),
		response.TLS.PeerCertificates[0].NotAfter.Format(time.DateOnly), response.StatusCode)
	if !asked.Load() {
		report += "; it did not ask for our certificate"
	}
	return report, nil
}
