package saml

import (
	"bytes"
	"compress/flate"
	"encoding/base64"
	"io"
	"net/http"
	"net/url"

	crewjam "github.com/crewjam/saml"

	"pregresso/portal/internal/identity"
	"pregresso/portal/internal/identity/trust"
)

// AnswerLogout checks a provider's signed LogoutRequest, over either binding, and returns the way
// back with our LogoutResponse. The caller ends the browser's session.
//
// We never send such a request: above level 1 a provider keeps no session to end.
func (f *Federation) AnswerLogout(r *http.Request) (identity.Departure, error) {
	idp, err := f.logoutSender(r)
	if err != nil {
		return identity.Departure{}, err
	}
	sp := f.serviceProvider(idp)
	request, err := sp.ValidateLogoutRequest(r)
	if err != nil {
		return identity.Departure{}, explain(err)
	}
	if idp.logout.Location == "" {
		return identity.Departure{}, identity.Refuse(identity.Invalid, "the provider has no logout service")
	}

	response, err := sp.MakeLogoutResponse(idp.logout.Location, request.ID)
	if err != nil {
		return identity.Departure{}, err
	}
	response.Issuer, response.Signature = f.issuer(), nil // SPID wants the NameQualifier.
	if idp.logout.Binding == crewjam.HTTPRedirectBinding {
		return redirect(sp, response, r.FormValue("RelayState"))
	}
	if err := sp.SignLogoutResponse(response); err != nil {
		return identity.Departure{}, err
	}
	text, err := writeXML(response.Element())
	return post(idp.logout.Location, "SAMLResponse", text, r.FormValue("RelayState")), err
}

// logoutSender reads who claims to have sent the request, so that their keys can be tried.
func (f *Federation) logoutSender(r *http.Request) (identityProvider, error) {
	text, err := trust.DecodeBase64(r.FormValue("SAMLRequest"))
	if err == nil && r.Method == http.MethodGet {
		text, err = io.ReadAll(io.LimitReader(flate.NewReader(bytes.NewReader(text)), MaxMessage+1))
	}
	if err != nil {
		return identityProvider{}, identity.Refuse(identity.Invalid, "the logout request cannot be decoded")
	}
	request, err := parseMessage(text, "LogoutRequest")
	if err != nil {
		return identityProvider{}, err
	}
	if issuer := trust.Child(request, nsAssertion, "Issuer"); issuer != nil {
		if idp, known := f.current()[issuer.Text()]; known {
			return idp, nil
		}
	}
	return identityProvider{}, identity.Refuse(identity.Invalid, "the logout request is from no known provider")
}

// redirect signs a LogoutResponse into a URL. The library does so only for one with its own Issuer.
func redirect(sp *crewjam.ServiceProvider, response *crewjam.LogoutResponse, state string) (identity.Departure, error) {
	location := response.Redirect(state)
	query := location.Query()
	signed := "SAMLResponse=" + url.QueryEscape(query.Get("SAMLResponse"))
	if state != "" {
		signed += "&RelayState=" + url.QueryEscape(state)
	}
	signed += "&SigAlg=" + url.QueryEscape(sp.SignatureMethod)
	signer, err := crewjam.GetSigningContext(sp)
	if err != nil {
		return identity.Departure{}, err
	}
	signature, err := signer.SignString(signed)
	if err != nil {
		return identity.Departure{}, err
	}
	query.Del("SAMLResponse")
	query.Del("RelayState")
	query.Set("Signature", base64.StdEncoding.EncodeToString(signature))
	location.RawQuery = signed + "&" + query.Encode()
	return identity.Departure{URL: location.String()}, nil
}
